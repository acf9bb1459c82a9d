//! Free homotopy of loops in a special cube complex (Crisp, Godelle and Wiest, Section 3).

use std::collections::VecDeque;
use std::str::FromStr;

use super::cyclic::CyclicNormalForm;
use super::graph::generator;
use super::statements::{self, NameTable, Statement};
use super::{Raag, check_conjugator, check_length};
use crate::error::{Error, Result, at_line, excerpt};

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug)]
struct EdgeStep {
    /// Its label, which is negative against the direction of the edge.
    letter: i32,
    to: usize,
}

/// A special cube complex, given by vertices and by directed edges that are labelled with the
/// generators of a right-angled Artin group.
///
/// A cube fills every set of edges at a vertex whose labels commute. Reading the file checks that
/// the labels give a local isometry to the Salvetti complex of the group:
///
/// * *injectivity*: at no vertex do two edges with one label both start, or both end;
/// * *convexity*: any two edges at a vertex with commuting labels are sides of a square.
///
/// A path is then given by the vertex where it starts and the word of its labels.
///
/// ```
/// use garside::raag::CubeComplex;
///
/// let complex: CubeComplex = "
///     generators: a b
///     vertices: x y
///     edges: x a x, x b y, y a y"
///     .parse()?;
/// // The loops a and b a b⁻¹ at x are conjugate in the free group, but not homotopic here.
/// assert_eq!(complex.homotopy(("x", &[1]), ("x", &[2, 1, -2]))?, None);
/// assert_eq!(complex.homotopy(("y", &[1]), ("x", &[2, 1, -2]))?, Some(vec![-2]));
/// # Ok::<(), garside::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CubeComplex {
    group: Raag,
    vertices: NameTable,
    /// For each vertex, the steps from it in the order of their letters.
    steps: Vec<Vec<EdgeStep>>,
}

impl CubeComplex {
    /// The group whose generators label the edges.
    pub fn group(&self) -> &Raag {
        &self.group
    }

    /// Decides whether two loops, each a base vertex and a word, are freely homotopic.
    ///
    /// If they are, the answer is the word of a path c from the base of `x` to the base of `y` with
    /// c⁻¹xc homotopic to y, checked by walking it and by multiplying out. The time is linear in
    /// the length of the loops, times the number of vertices at worst.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for an unknown vertex, or a word that leaves the complex or does not come
    /// back to its base.
    pub fn homotopy(&self, x: (&str, &[i32]), y: (&str, &[i32])) -> Result<Option<Vec<i32>>> {
        let x_base = self.base_of_loop(x, "the first loop")?;
        let y_base = self.base_of_loop(y, "the second loop")?;
        let graph = &self.group.graph;
        let Some((from, to)) = CyclicNormalForm::of_conjugates(graph, x.1, y.1) else {
            return Ok(None);
        };

        // Cancellations, commutations and cyclings all lift to the complex. They bring both loops
        // to the same word, though perhaps at different vertices.
        let mut middle = from.cyclings_to(&to)?;
        let lift = |vertex, word: &[i32]| {
            let lost = |_| Error::Check("a cycling does not lift to the cube complex".into());
            self.walk(vertex, word).map_err(lost)
        };
        let start = lift(lift(x_base, &from.reduction.conjugator)?, &middle)?;
        let goal = lift(y_base, &to.reduction.conjugator)?;

        // What is left of a conjugator commutes with that word (Lemma 31).
        let centralizer = to.centralizer_of_core(graph);
        let Some(route) = self.search(start, goal, &centralizer)? else {
            return Ok(None);
        };
        middle.extend(route);
        let path = from.conjugator_through(graph, &middle, &to);
        if lift(x_base, &path)? != y_base {
            let message = "a conjugating path ends at the wrong vertex";
            return Err(Error::Check(message.into()));
        }
        check_conjugator(graph, x.1, &path, y.1)?;
        Ok(Some(path))
    }

    /// A product of `moves` and their inverses that is a path from `start` to `goal`, found by a
    /// breadth-first search over the vertices. No two moves start with the same generator.
    fn search(&self, start: usize, goal: usize, moves: &[Vec<i32>]) -> Result<Option<Vec<i32>>> {
        let inverse = |word: &Vec<i32>| garside_core::letters::inverse(word).collect();
        let inverses: Vec<Vec<i32>> = moves.iter().map(inverse).collect();
        let mut moves: Vec<&[i32]> = moves.iter().chain(&inverses).map(Vec::as_slice).collect();
        moves.sort_by_key(|word| word[0]);

        let mut arrivals: Vec<Option<(usize, &[i32])>> = vec![None; self.steps.len()];
        arrivals[start] = Some((start, &[]));
        let mut queue = VecDeque::from([start]);
        while arrivals[goal].is_none() {
            let Some(vertex) = queue.pop_front() else {
                return Ok(None);
            };
            for step in &self.steps[vertex] {
                if let Ok(index) = moves.binary_search_by_key(&step.letter, |word| word[0])
                    && let Ok(end) = self.walk(vertex, moves[index])
                    && arrivals[end].is_none()
                {
                    arrivals[end] = Some((vertex, moves[index]));
                    queue.push_back(end);
                }
            }
        }
        let mut route = Vec::new();
        let mut vertex = goal;
        while let Some((previous, word)) = arrivals[vertex].filter(|_| vertex != start) {
            route.push(word);
            vertex = previous;
        }
        route.reverse();
        let letters = route.iter().map(|word| word.len() as u64).sum();
        check_length(
            letters,
            "the loops are homotopic, but the path between them",
        )?;
        Ok(Some(route.concat()))
    }

    fn step(&self, vertex: usize, letter: i32) -> Option<usize> {
        let steps = &self.steps[vertex];
        let index = steps.binary_search_by_key(&letter, |step| step.letter);
        index.ok().map(|index| steps[index].to)
    }

    /// Where a path ends, or else the place of its first letter without an edge, and the vertex
    /// reached by then.
    fn walk(&self, start: usize, word: &[i32]) -> Result<usize, (usize, usize)> {
        let step = |vertex, (at, &letter)| self.step(vertex, letter).ok_or((at, vertex));
        word.iter().enumerate().try_fold(start, step)
    }

    fn base_of_loop(&self, (base, word): (&str, &[i32]), which: &str) -> Result<usize> {
        let fail = |message: String| Err(Error::Input(format!("{which} {message}")));
        let Some(start) = self.vertices.get(base) else {
            return fail(format!("starts at the unknown vertex `{}`", excerpt(base)));
        };
        self.group.validate(word)?;
        match self.walk(start, word) {
            Ok(end) if end == start => Ok(start),
            Ok(end) => fail(format!(
                "is not closed: it starts at `{}` and ends at `{}`",
                self.vertex(start),
                self.vertex(end)
            )),
            Err((at, vertex)) => fail(format!(
                "leaves the complex at letter {}: no edge `{}` {} at the vertex `{}`",
                at + 1,
                self.label(word[at]),
                starts_or_ends(word[at]),
                self.vertex(vertex)
            )),
        }
    }

    fn vertex(&self, vertex: usize) -> String {
        excerpt(&self.vertices.list[vertex])
    }

    fn label(&self, letter: i32) -> &str {
        &self.group.names()[generator(letter) - 1]
    }

    fn spell(&self, letter: i32) -> String {
        let exponent = if letter < 0 { "^-1" } else { "" };
        format!("{}{exponent}", self.label(letter))
    }

    /// Adds the edges of a file, as long as the labels stay locally injective.
    fn add_edges(&mut self, edges: &Statement) -> Result<()> {
        let mut labels = NameTable::default();
        for name in self.group.names() {
            labels.add(name);
        }
        for item in &edges.items {
            let [from, label, to] = item.exactly("an edge `FROM LABEL TO`")?;
            let from = self.vertices.find(from, item, "vertex")?;
            let letter = labels.find(label, item, "generator")? as i32 + 1;
            let to = self.vertices.find(to, item, "vertex")?;
            for (vertex, letter, to) in [(from, letter, to), (to, -letter, from)] {
                let steps = &mut self.steps[vertex];
                let Err(index) = steps.binary_search_by_key(&letter, |step| step.letter) else {
                    return Err(item.error(format!(
                        "injectivity fails at the vertex `{}`: a second edge `{label}` {} there",
                        self.vertex(vertex),
                        starts_or_ends(letter)
                    )));
                };
                steps.insert(index, EdgeStep { letter, to });
            }
        }
        Ok(())
    }

    /// Checks that every corner with commuting labels belongs to a square. The cubes of higher
    /// dimension then close up too, because a label leaves no choice of edge.
    fn check_convexity(&self, lines: &[usize]) -> Result<()> {
        for (vertex, steps) in self.steps.iter().enumerate() {
            for (index, a) in steps.iter().enumerate() {
                for b in &steps[index + 1..] {
                    let (i, j) = (generator(a.letter), generator(b.letter));
                    if i == j || !self.group.graph.commute(i, j) {
                        continue;
                    }
                    let corner = self.step(a.to, b.letter);
                    if corner.is_none() || corner != self.step(b.to, a.letter) {
                        let (a, b) = (self.spell(a.letter), self.spell(b.letter));
                        let message = format!(
                            "convexity fails at the vertex `{}`: `{a}` and `{b}` commute and both \
                             lead from it, but `{a} {b}` and `{b} {a}` are not paths to one vertex",
                            self.vertex(vertex)
                        );
                        return Err(at_line(lines[vertex], message));
                    }
                }
            }
        }
        Ok(())
    }
}

fn starts_or_ends(letter: i32) -> &'static str {
    if letter > 0 { "starts" } else { "ends" }
}

/// Reads a group file with two more keys: `vertices: x y`, and `edges: x a y, …`, where each edge
/// is its start, its label and its end.
impl FromStr for CubeComplex {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let keys = ["generators", "commute", "noncommute", "vertices", "edges"];
        let [generators, commute, noncommute, vertices, edges] = statements::read(text, keys)?;
        let group = Raag::from_statements(&generators, &commute, &noncommute)?;
        let names = NameTable::declared(&vertices, "vertex")?;
        if names.list.is_empty() {
            let message = "the file has no line like `vertices: x y z`";
            return Err(Error::Input(message.into()));
        }
        let mut complex = Self {
            group,
            steps: vec![Vec::new(); names.list.len()],
            vertices: names,
        };
        complex.add_edges(&edges)?;
        let lines = vertices.items.iter();
        let lines = lines.flat_map(|item| item.names.iter().map(|_| item.line));
        complex.check_convexity(&lines.collect::<Vec<_>>())?;
        Ok(complex)
    }
}
