//! The numbers of `report --json`.
