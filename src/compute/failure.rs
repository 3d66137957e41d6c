//! Why a question got no answer.

use crate::engine::refusal::Refusal;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    Refused(Refusal),
    QueueFull,
    MemoryPoolFull,
    Crashed,
}
