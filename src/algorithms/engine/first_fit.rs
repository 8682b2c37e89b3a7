//! Item-centric first fit, testing a block of bins at a time.
//!
//! A block is one 64-byte row per dimension, with one lane per bin holding the room left. Bins
//! that are not open yet have all their room, so opening a bin is no special case.

use fearless_simd::prelude::*;
use fearless_simd::{u8x64, u16x32, u32x16, u64x8};
use num_integer::Integer;

use super::simd::{SimdPath, vectorised};
use crate::{Instance, volume_bound};

/// With more bytes of open bins than this, the index finds items faster than a scan finds bins.
const LARGEST_SCAN: usize = 64 << 10;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([u8; 64]);

pub(super) struct FirstFit {
    quantities: Quantities,
    rooms: Vec<Row>,
}

/// The instance in the narrowest lanes that hold its capacities.
enum Quantities {
    U8(Narrow<u8>),
    U16(Narrow<u16>),
    U32(Narrow<u32>),
    U64(Narrow<u64>),
}

struct Narrow<T> {
    capacities: Vec<T>,
    demands: Vec<T>,
}

impl FirstFit {
    pub(super) fn suits(instance: &Instance) -> bool {
        volume_bound(instance) * instance.dimensions() * size_of::<u16>() <= LARGEST_SCAN
    }

    pub(super) fn new(instance: &Instance) -> Self {
        let units = common_units(instance);
        let largest = instance.capacities().iter().zip(&units).map(|(capacity, unit)| capacity / unit).max();
        let quantities = match largest.unwrap_or(0) {
            ..=0xff => Quantities::U8(Narrow::new(instance, &units)),
            0x100..=0xffff => Quantities::U16(Narrow::new(instance, &units)),
            0x1_0000..=0xffff_ffff => Quantities::U32(Narrow::new(instance, &units)),
            _ => Quantities::U64(Narrow::new(instance, &units)),
        };
        Self { quantities, rooms: Vec::new() }
    }

    pub(super) fn pack(&mut self, path: SimdPath, order: &[u32], bin_of: &mut [u32]) {
        let rooms = &mut self.rooms;
        // Each listed number of dimensions gets a loop that keeps the item in registers.
        macro_rules! scan {
            ($vector:ident, $narrow:expr, $($dimensions:literal)*) => {
                match $narrow.capacities.len() {
                    $($dimensions => vectorised!(path, simd => {
                        scan::<_, $vector<_>>(simd, $narrow, $dimensions, rooms, order, bin_of)
                    }),)*
                    any => vectorised!(path, simd => scan::<_, $vector<_>>(simd, $narrow, any, rooms, order, bin_of)),
                }
            };
        }
        match &self.quantities {
            Quantities::U8(narrow) => scan!(u8x64, narrow, 1 2 3 4 6),
            Quantities::U16(narrow) => scan!(u16x32, narrow, 1 2 3 4 6),
            Quantities::U32(narrow) => scan!(u32x16, narrow,),
            Quantities::U64(narrow) => scan!(u64x8, narrow,),
        }
    }
}

/// The largest unit that measures the capacity and all demands of each dimension. Memory given in
/// bytes comes in whole mebibytes, so it fits into narrow lanes after all.
fn common_units(instance: &Instance) -> Vec<u64> {
    let mut units: Vec<u64> = instance.capacities().to_vec();
    for item in instance.items() {
        for (unit, demand) in units.iter_mut().zip(item).filter(|(unit, _)| **unit > 1) {
            *unit = unit.gcd(&(demand % *unit));
        }
    }
    units
}

impl<T: TryFrom<u64>> Narrow<T> {
    fn new(instance: &Instance, units: &[u64]) -> Self {
        let narrowed = |quantities: &[u64]| -> Vec<T> {
            let in_units =
                quantities.iter().zip(units.iter().cycle()).map(|(quantity, unit)| quantity / unit);
            in_units
                .map(|quantity| T::try_from(quantity).ok().expect("the lanes hold the capacities"))
                .collect()
        };
        Self { capacities: narrowed(instance.capacities()), demands: narrowed(instance.demands()) }
    }
}

#[inline(always)]
fn scan<S: Simd, V: SimdInt<S, ByteVector = u8x64<S>>>(
    simd: S,
    narrow: &Narrow<V::Element>,
    dimensions: usize,
    rooms: &mut Vec<Row>,
    order: &[u32],
    bin_of: &mut [u32],
) {
    let zero = V::splat(simd, V::Element::default());
    rooms.clear();
    'items: for &item in order {
        let demands = &narrow.demands[item as usize * dimensions..][..dimensions];
        loop {
            for (number, block) in rooms.chunks_exact_mut(dimensions).enumerate() {
                let mut excess = zero;
                for (row, &demand) in block.iter().zip(demands) {
                    excess |= V::splat(simd, demand).saturating_sub(load::<S, V>(simd, row));
                }
                let fitting = excess.simd_eq(zero).to_bitmask();
                if fitting != 0 {
                    // Whole rows are written back: a load that follows a narrower store stalls.
                    let first = V::Mask::from_bitmask(simd, fitting & fitting.wrapping_neg());
                    for (row, &demand) in block.iter_mut().zip(demands) {
                        let room = load::<S, V>(simd, row);
                        row.0 = first.select(room - V::splat(simd, demand), room).to_bytes().to_array();
                    }
                    bin_of[item as usize] = (number * V::LEN) as u32 + fitting.trailing_zeros();
                    continue 'items;
                }
            }
            for &capacity in &narrow.capacities {
                rooms.push(Row(V::splat(simd, capacity).to_bytes().to_array()));
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd, V: SimdInt<S, ByteVector = u8x64<S>>>(simd: S, row: &Row) -> V {
    V::from_bytes(u8x64::load_array_ref(simd, &row.0))
}
