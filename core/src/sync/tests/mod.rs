//! Sync by every road.
