//! Words: their notations, the word problem, normal forms and periodic braids.

mod notation;
mod word_problem;
