//! The compiler's allocator.
//!
//! Trees and the IR are millions of small blocks, most of which stay to the end. Cutting them from
//! large pieces saves a header for each, and lets the kernel supply many pages with one call.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// The size and the alignment of every small block are multiples of this.
const GRAIN: usize = 16;
/// Larger blocks are left to the system's allocator.
const LARGEST_SMALL: usize = 1024;
const PIECE_BYTES: usize = 256 << 10;
/// A freed block of this size, such as the list of tokens, is cut up for the stage that follows.
const WORTH_KEEPING: usize = 4 << 20;
const PAGE_BYTES: usize = 4096;

pub struct Heap;

/// Its memory is never given back, so a block may be freed by any thread.
struct Pool {
    /// For each size, a chain of freed blocks. Each starts with the address of the next.
    freed: [Cell<*mut u8>; LARGEST_SMALL / GRAIN + 1],
    /// What is left of the present piece.
    piece: Cell<Room>,
    /// Where further pieces come from.
    reserve: Cell<Room>,
}

/// Memory that nothing else uses, aligned to [`GRAIN`].
#[derive(Clone, Copy)]
struct Room {
    start: *mut u8,
    bytes: usize,
}

thread_local! {
    static POOL: Pool = const {
        let empty = Room { start: ptr::null_mut(), bytes: 0 };
        let freed = [const { Cell::new(ptr::null_mut()) }; _];
        Pool { freed, piece: Cell::new(empty), reserve: Cell::new(empty) }
    };
}

#[inline]
fn cut(room: &Cell<Room>, wanted: usize) -> Option<*mut u8> {
    let Room { start, bytes } = room.get();
    room.set(Room { start: start.wrapping_add(wanted), bytes: bytes.checked_sub(wanted)? });
    Some(start)
}

/// The size of a small block, in grains.
#[inline]
fn grains(layout: Layout) -> Option<usize> {
    (layout.size() <= LARGEST_SMALL && layout.align() <= GRAIN)
        .then(|| layout.size().div_ceil(GRAIN))
}

impl Pool {
    /// Null if memory has run out.
    #[inline]
    fn take(&self, grains: usize) -> *mut u8 {
        let block = self.freed[grains].get();
        if block.is_null() {
            return cut(&self.piece, grains * GRAIN)
                .unwrap_or_else(|| self.take_from_new_piece(grains));
        }
        // SAFETY: `put_back` has stored an address there.
        self.freed[grains].set(unsafe { block.cast::<*mut u8>().read() });
        block
    }

    /// # Safety
    /// The block must have come from `take` with this size, and be in use no longer.
    #[inline]
    unsafe fn put_back(&self, block: *mut u8, grains: usize) {
        // SAFETY: the caller's promise; a grain has room for an address.
        unsafe { block.cast::<*mut u8>().write(self.freed[grains].replace(block)) };
    }

    #[cold]
    fn take_from_new_piece(&self, grains: usize) -> *mut u8 {
        let start = cut(&self.reserve, PIECE_BYTES).unwrap_or_else(fresh_piece);
        if start.is_null() {
            return start;
        }
        self.piece.set(Room { start, bytes: PIECE_BYTES });
        cut(&self.piece, grains * GRAIN).unwrap_or_default()
    }

    /// Says whether the pool has taken over a large block that is being freed.
    fn keeps(&self, start: *mut u8, bytes: usize) -> bool {
        let is_wanted = bytes >= WORTH_KEEPING && self.reserve.get().bytes < PIECE_BYTES;
        let keeps = is_wanted && start.addr().is_multiple_of(GRAIN);
        if keeps {
            self.reserve.set(Room { start, bytes });
        }
        keeps
    }
}

fn fresh_piece() -> *mut u8 {
    const LAYOUT: Layout = match Layout::from_size_align(PIECE_BYTES, PAGE_BYTES) {
        Ok(layout) => layout,
        Err(_) => panic!("a page is a power of two"),
    };
    // SAFETY: the layout is not empty. The advice changes no contents, and may fail with no harm.
    unsafe {
        let start = System.alloc(LAYOUT);
        libc::madvise(start.cast(), PIECE_BYTES, libc::MADV_POPULATE_WRITE);
        start
    }
}

// SAFETY: the layout alone decides whether a block is the pool's or the system's, and the pool hands
// out each part of its memory to one owner at a time.
unsafe impl GlobalAlloc for Heap {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match grains(layout) {
            Some(grains) => POOL.with(|pool| pool.take(grains)),
            // SAFETY: the caller's promise.
            None => unsafe { System.alloc(layout) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        POOL.with(|pool| unsafe {
            match grains(layout) {
                Some(grains) => pool.put_back(block, grains),
                None if pool.keeps(block, layout.size()) => {}
                None => System.dealloc(block, layout),
            }
        });
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise covers the new layout and the old block.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            match (grains(layout), grains(wanted)) {
                (None, None) => return System.realloc(block, layout, size),
                (old, new) if old == new => return block,
                _ => {}
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

/// These run on the allocator itself, as all of this crate does.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_keep_their_contents_as_others_grow_shrink_and_go() {
        let mut random = fastrand::Rng::with_seed(20);
        let mut blocks = vec![Vec::new(); 256];
        for round in 0..50_000 {
            let owner = random.u8(..);
            let block = &mut blocks[usize::from(owner)];
            assert!(block.iter().all(|&byte| byte == owner));
            block.resize(random.usize(..2 * LARGEST_SMALL), owner);
            block.shrink_to_fit();
            if round % 10_000 == 0 {
                drop(vec![1u8; WORTH_KEEPING]);
            }
        }
    }

    #[test]
    fn a_block_may_outlive_its_thread_and_is_aligned() {
        #[repr(align(64))]
        struct Wide(u8);
        let make = || (0..=u8::MAX).map(|n| (Box::new(u128::from(n)), Box::new(Wide(n)))).collect();
        let pairs: Vec<_> = std::thread::spawn(make).join().unwrap();
        for (n, (narrow, wide)) in (0..=u8::MAX).zip(pairs) {
            assert_eq!((*narrow, wide.0), (n.into(), n));
            assert!(ptr::from_ref(&*narrow).is_aligned() && ptr::from_ref(&*wide).is_aligned());
        }
    }
}
