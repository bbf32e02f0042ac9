//! The C ABI: it checks pointers, catches panics and calls the safe API.
