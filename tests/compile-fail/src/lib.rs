//! Misuse of the derives. The cases are in `tests/ui`, one mistake to a file.
