//! Answers with several parts, which are the data classes of `garside/_answers.py`.

use garside::{Conjugacy, CorpusSummary};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

use crate::words::warn;

pub type Record<'py> = PyResult<Bound<'py, PyAny>>;

/// An instance of `class`, from its fields in their order.
pub fn record<'py>(py: Python<'py>, class: &str, fields: impl PyCallArgs<'py>) -> Record<'py> {
    static ANSWERS: pyo3::sync::PyOnceLock<Py<PyModule>> = pyo3::sync::PyOnceLock::new();
    let answers = ANSWERS.get_or_try_init(py, || py.import("garside._answers").map(Into::into))?;
    answers.bind(py).getattr(class)?.call1(fields)
}

pub fn conjugacy<'py>(py: Python<'py>, answer: &Conjugacy) -> Record<'py> {
    let fields = (answer.conjugator(), answer.decided_by().to_string());
    record(py, "Conjugacy", fields)
}

/// Also warns of the guesses that were made in reading the file.
pub fn summary<'py>(py: Python<'py>, summary: &CorpusSummary) -> Record<'py> {
    for notice in summary.notices() {
        warn(py, notice)?;
    }
    let stages = summary.decided_by().into_iter();
    let stages = stages.map(|(stage, rows)| (stage.to_string(), rows));
    let fields = (
        summary.rows(),
        summary.classes(),
        summary.conjugate_pairs(),
        summary.rejected(),
        summary.undecided(),
        stages.into_py_dict(py)?,
    );
    record(py, "Summary", fields)
}
