//! The inverse of the basis, as a dense matrix.
//!
//! The bases of a pattern LP have no structure, so their LU factors would fill in anyway. An explicit inverse is
//! updated by one pass of vector instructions, and gives the exact weights of dual steepest edge on the way.

use super::columns::Entry;
use crate::packing::heuristics::SimdPath;
use crate::packing::heuristics::engine::vectorised;

/// Sums are taken in this many lanes on every CPU, so that they round in the same way.
const LANES: usize = 8;
/// Anything smaller is a rounding error, and is dropped to keep the matrix sparse.
const NOISE: f64 = 1e-12;
/// A scattered update takes about this many times as long for each number as a vectorised one.
const SCATTER_COST: usize = 8;

pub(super) struct Inverse {
    /// One row for each position in the basis, padded with zeros to whole vectors.
    cells: Vec<f64>,
    row_length: usize,
    pub(super) squared_row_norms: Vec<f64>,
    simd: SimdPath,
}

impl Inverse {
    pub(super) fn identity(size: usize, simd: SimdPath) -> Self {
        let row_length = size.next_multiple_of(LANES);
        let mut cells: Vec<f64> = vec![0.0; size * row_length];
        (0..size).for_each(|row| cells[row * row_length + row] = 1.0);
        Self { cells, row_length, squared_row_norms: vec![1.0; size], simd }
    }

    pub(super) fn row(&self, position: usize) -> &[f64] {
        &self.cells[position * self.row_length..][..self.row_length]
    }

    /// The product of the inverse with a sparse column.
    pub(super) fn times(&self, column: &[Entry]) -> Vec<f64> {
        let product = |row: &[f64]| column.iter().map(|entry| row[entry.row] * entry.value).sum();
        self.cells.chunks_exact(self.row_length).map(product).collect()
    }

    /// Replaces the basic column at a position by one whose product with the inverse is `direction`. This is one
    /// step of Gauss-Jordan elimination. Returns the work.
    pub(super) fn pivot(&mut self, position: usize, direction: &[f64]) -> usize {
        let scale = 1.0 / direction[position];
        let pivot_row: Vec<f64> = self
            .row(position)
            .iter()
            .map(|&cell| if cell.abs() < NOISE { 0.0 } else { cell * scale })
            .collect();
        let nonzeros: Vec<usize> = (0..self.row_length).filter(|&at| pivot_row[at] != 0.0).collect();
        let is_sparse = SCATTER_COST * nonzeros.len() < self.row_length;

        // Take a multiple of the pivot row off every row in which the direction is not zero.
        let mut changed_rows: usize = 0;
        let rows = self.cells.chunks_exact_mut(self.row_length).zip(&mut self.squared_row_norms);
        vectorised!(self.simd, _simd => {
            for ((row, norm), &factor) in rows.zip(direction) {
                if factor.abs() > NOISE {
                    changed_rows += 1;
                    *norm = match is_sparse {
                        true => (*norm + subtract_at(row, factor, &pivot_row, &nonzeros)).max(NOISE),
                        false => subtract(row, factor, &pivot_row),
                    };
                }
            }
        });

        self.cells[position * self.row_length..][..self.row_length].copy_from_slice(&pivot_row);
        self.squared_row_norms[position] = nonzeros.iter().map(|&at| pivot_row[at] * pivot_row[at]).sum();
        let cells_per_row = self.row_length.min(SCATTER_COST * nonzeros.len());
        6 * self.row_length + changed_rows * (8 + cells_per_row / 5)
    }
}

/// Subtracts a multiple of another row, and returns the new squared norm.
#[inline(always)]
fn subtract(row: &mut [f64], factor: f64, other: &[f64]) -> f64 {
    let mut squares: [f64; LANES] = [0.0; LANES];
    for (cells, others) in row.as_chunks_mut::<LANES>().0.iter_mut().zip(other.as_chunks::<LANES>().0) {
        // The old cells are copied first, so that the compiler need not fear an overlap of the two rows.
        let (mut new, others) = (*cells, *others);
        for lane in 0..LANES {
            new[lane] -= factor * others[lane];
            squares[lane] += new[lane] * new[lane];
        }
        *cells = new;
    }
    squares.iter().sum()
}

/// Subtracts a multiple of a sparse row, and returns the change in the squared norm.
#[inline(always)]
fn subtract_at(row: &mut [f64], factor: f64, other: &[f64], nonzeros: &[usize]) -> f64 {
    let mut change: f64 = 0.0;
    for &at in nonzeros {
        let old = row[at];
        row[at] -= factor * other[at];
        change += row[at] * row[at] - old * old;
    }
    change
}
