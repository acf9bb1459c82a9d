//! Graph braid groups: periodic motions of robots on a graph.
//!
//! The configuration complex has a vertex for each set of k vertices of the graph, an edge for each
//! move of a robot to a free neighbour, and a cube for moves along disjoint edges. Labelling a move
//! by its edge makes it a special cube complex, over the right-angled Artin group in which disjoint
//! edges commute (Crisp and Wiest, *Embeddings of graph braid and surface groups in right-angled
//! Artin groups and braid groups*). It is far too large to build, so it is only walked.

use std::collections::{HashMap, VecDeque};

use super::cyclic::CyclicNormalForm;
use super::graph::generator;
use super::statements::{self, NameTable};
use super::{MAX_GENERATORS, Motion, Raag, check_conjugator, motion, subdivision};
use crate::error::{Error, Result, excerpt};

/// A vertex of the configuration complex: which vertices of the graph hold a robot.
type Configuration = Vec<bool>;

/// The braid group of k interchangeable robots on a graph.
///
/// ```
/// use garside::raag::GraphBraidGroup;
///
/// // Two robots change places at a junction, one way round or the other.
/// let junction = GraphBraidGroup::new("edges: o a, o b, o c", 2)?;
/// let swap = "a b: a>o>c b>o>a c>o>b".parse()?;
/// let later = "b c: b>o>a c>o>b a>o>c".parse()?;
/// let backwards = "a b: b>o>c a>o>b c>o>a".parse()?;
/// assert_eq!(junction.homotopy(&swap, &later)?, Some("a b: a>o>c".parse()?));
/// assert_eq!(junction.homotopy(&swap, &backwards)?, None);
/// # Ok::<(), garside::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GraphBraidGroup {
    robots: usize,
    vertices: NameTable,
    neighbours: Vec<Vec<usize>>,
    /// Generator i moves a robot from the first end of edge i - 1 to the second.
    edges: Vec<[usize; 2]>,
    /// The letter that moves a robot from one vertex to another.
    letters: HashMap<[usize; 2], i32>,
    group: Raag,
}

impl GraphBraidGroup {
    /// The group of `robots` robots on the graph in a file such as `edges: a b, b c, c a`.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for a malformed file, and for a graph that needs subdividing. A path
    /// between two vertices of degree other than 2 needs `robots - 1` edges, and a cycle
    /// `robots + 1`. [`Error::Limit`] for more than 10,000 edges.
    pub fn new(graph: &str, robots: usize) -> Result<Self> {
        let [listed] = statements::read(graph, ["edges"])?;
        if listed.items.is_empty() {
            let message = "the file has no line like `edges: a b, b c`";
            return Err(Error::Input(message.into()));
        }
        if listed.items.len() > MAX_GENERATORS {
            return Err(Error::Limit(format!(
                "the graph has {} edges, and the limit is {MAX_GENERATORS}",
                listed.items.len()
            )));
        }
        if robots == 0 {
            return Err(Error::Input("there must be at least one robot".into()));
        }
        let mut vertices = NameTable::default();
        let (mut edges, mut letters) = (Vec::new(), HashMap::new());
        for (letter, item) in (1..).zip(&listed.items) {
            let ends = item.exactly("the two ends of an edge")?;
            motion::check_names(ends).map_err(|fault| item.error(fault))?;
            let [a, b] = ends.map(|name| vertices.add(name));
            if a == b || letters.contains_key(&[a, b]) {
                let fault = if a == b { "is a loop" } else { "is repeated" };
                return Err(item.error(format!(
                    "the graph needs subdividing: the edge `{}` {fault}",
                    excerpt(&ends.join(" "))
                )));
            }
            letters.extend([([a, b], letter), ([b, a], -letter)]);
            edges.push([a, b]);
        }
        let mut neighbours = vec![Vec::new(); vertices.list.len()];
        for &[a, b] in &edges {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        subdivision::check(&neighbours, &vertices.list, robots)?;
        let group = Raag::new(edges.len(), |i, j| {
            !edges[i - 1].iter().any(|end| edges[j - 1].contains(end))
        })?;
        Ok(Self {
            robots,
            vertices,
            neighbours,
            edges,
            letters,
            group,
        })
    }

    /// Decides whether two periodic motions are freely homotopic.
    ///
    /// If they are, the answer is a motion c from the start of `x` to the start of `y` with c⁻¹xc
    /// homotopic to y, checked by making its moves and by multiplying out. The time is linear in
    /// the number of moves, plus the number of robots times the size of the graph.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for a motion that has the wrong number of robots, makes an impossible move,
    /// or does not end with robots on the vertices where it started.
    pub fn homotopy(&self, x: &Motion, y: &Motion) -> Result<Option<Motion>> {
        let read = |motion, which| {
            let named = |cause| Error::Input(format!("the {which} motion {cause}"));
            self.read_loop(motion).map_err(named)
        };
        let ((x_base, x_word), (y_base, y_word)) = (read(x, "first")?, read(y, "second")?);
        self.group.validate(&x_word)?;
        self.group.validate(&y_word)?;
        let graph = &self.group.graph;
        let Some((from, to)) = CyclicNormalForm::of_conjugates(graph, &x_word, &y_word) else {
            return Ok(None);
        };
        let mut middle = from.cyclings_to(&to)?;
        let start = self.walk(x_base.clone(), &from.reduction.conjugator)?;
        let start = self.walk(start, &middle)?;
        let goal = self.walk(y_base.clone(), &to.reduction.conjugator)?;

        // Both motions now make the same moves, and what is left of a conjugator commutes with
        // them. The non-split factors use disjoint vertices, so each is periodic by itself, and so
        // is its root. Only the robots that stand by can still be rearranged.
        let mut busy = vec![false; self.neighbours.len()];
        for (a, ends) in (1..).zip(&self.edges) {
            ends.iter().for_each(|&end| busy[end] |= to.occurs(a));
        }
        let Some(route) = self.rearrange(start, &goal, &busy) else {
            return Ok(None);
        };
        middle.extend(route);
        let path = from.conjugator_through(graph, &middle, &to);
        if self.walk(x_base, &path)? != y_base {
            let message = "a conjugating motion ends with the robots in the wrong places";
            return Err(Error::Check(message.into()));
        }
        check_conjugator(graph, &x_word, &path, &y_word)?;
        let name = |vertex: usize| &self.vertices.list[vertex];
        let moves = path.iter().map(|&letter| self.ends(letter).map(name));
        Ok(Some(Motion::new(x.start(), moves.map(|[a, b]| (a, b)))))
    }

    /// Moves from `robots` to `goal` that avoid the `busy` vertices. There are some exactly when
    /// each component of the rest of the graph holds the right number of robots.
    fn rearrange(
        &self,
        mut robots: Configuration,
        goal: &[bool],
        busy: &[bool],
    ) -> Option<Vec<i32>> {
        let mut word = Vec::new();
        for source in 0..robots.len() {
            if !robots[source] || goal[source] {
                continue;
            }
            let way = self.way(source, busy, |vertex| goal[vertex] && !robots[vertex])?;
            // Each robot on the way takes the place of the one ahead, starting from the far end.
            let mut free = way.len() - 1;
            for at in (0..free).rev().filter(|&at| robots[way[at]]) {
                let steps = way[at..=free].windows(2);
                word.extend(steps.map(|step| self.letters[&[step[0], step[1]]]));
                free = at;
            }
            robots.swap(source, way[way.len() - 1]);
        }
        Some(word)
    }

    /// A shortest path from `source` to a wanted vertex that avoids the `busy` ones.
    fn way(
        &self,
        source: usize,
        busy: &[bool],
        wanted: impl Fn(usize) -> bool,
    ) -> Option<Vec<usize>> {
        let mut previous = vec![None; busy.len()];
        let mut queue = VecDeque::from([source]);
        while let Some(vertex) = queue.pop_front() {
            if wanted(vertex) {
                let back = std::iter::successors(Some(vertex), |&v| previous[v]);
                let mut way: Vec<usize> = back.collect();
                way.reverse();
                return Some(way);
            }
            for &next in &self.neighbours[vertex] {
                if next != source && !busy[next] && previous[next].is_none() {
                    previous[next] = Some(vertex);
                    queue.push_back(next);
                }
            }
        }
        None
    }

    /// The vertex that a letter moves a robot from, and the one that it moves it to.
    fn ends(&self, letter: i32) -> [usize; 2] {
        let [a, b] = self.edges[generator(letter) - 1];
        if letter > 0 { [a, b] } else { [b, a] }
    }

    /// Where the robots stand after moves that the theory says are possible.
    fn walk(&self, mut robots: Configuration, word: &[i32]) -> Result<Configuration> {
        for &letter in word {
            let [from, to] = self.ends(letter);
            if !robots[from] || robots[to] {
                let message = "a conjugating motion makes an impossible move";
                return Err(Error::Check(message.into()));
            }
            robots.swap(from, to);
        }
        Ok(robots)
    }

    /// The start and the word of a periodic motion, or what is wrong with it.
    fn read_loop(&self, motion: &Motion) -> Result<(Configuration, Vec<i32>), String> {
        let vertex = |name: &String| {
            let unknown = || format!("the graph has no vertex `{}`", excerpt(name));
            self.vertices.get(name).ok_or_else(unknown)
        };
        if motion.start().len() != self.robots {
            let (found, robots) = (motion.start().len(), self.robots);
            return Err(format!("lists {found} starting vertices, not {robots}"));
        }
        let mut start = vec![false; self.neighbours.len()];
        for name in motion.start() {
            let vertex = vertex(name).map_err(|cause| format!("cannot start: {cause}"))?;
            if std::mem::replace(&mut start[vertex], true) {
                return Err(format!("starts with two robots on `{}`", excerpt(name)));
            }
        }
        let mut robots = start.clone();
        let mut make = |(from, to): &(String, String)| {
            let [a, b] = [vertex(from)?, vertex(to)?];
            match self.letters.get(&[a, b]) {
                None => Err("the graph has no such edge".to_owned()),
                Some(_) if !robots[a] => Err(format!("no robot is on `{}`", excerpt(from))),
                Some(_) if robots[b] => Err(format!("a robot is already on `{}`", excerpt(to))),
                Some(&letter) => {
                    robots.swap(a, b);
                    Ok(letter)
                }
            }
        };
        let word = (1..).zip(motion.moves()).map(|(number, step)| {
            make(step).map_err(|cause| {
                let step = excerpt(&format!("{}>{}", step.0, step.1));
                format!("fails at move {number} (`{step}`): {cause}")
            })
        });
        let word = word.collect::<Result<_, _>>()?;
        if let Some(left) = (0..start.len()).find(|&vertex| start[vertex] && !robots[vertex]) {
            let left = excerpt(&self.vertices.list[left]);
            return Err(format!(
                "is not periodic: it ends with no robot on `{left}`"
            ));
        }
        Ok((start, word))
    }
}
