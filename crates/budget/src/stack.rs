//! A stack that grows on demand.

use std::cell::Cell;

/// What one level may use before it next calls [`deeper`].
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 2 << 20;
/// Asking the system for the size of the stack costs a tenth of an easy query, so it waits until this much is in use.
const SHALLOW: usize = 16 << 10;

thread_local! {
    /// The address at which this thread first called [`deeper`].
    static FIRST_LEVEL: Cell<usize> = const { Cell::new(0) };
}

/// Runs one level of a recursion whose depth depends on the input.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    if has_room() { level() } else { stacker::grow(SEGMENT, level) }
}

#[inline]
fn has_room() -> bool {
    let marker = 0u8;
    let here = std::ptr::from_ref(&marker).addr();
    if FIRST_LEVEL.get() == 0 {
        FIRST_LEVEL.set(here);
    }
    FIRST_LEVEL.get().abs_diff(here) < SHALLOW
        || stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE)
}
