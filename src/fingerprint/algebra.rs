//! The three matrix operations from which every homomorphic rule is made.
//!
//! A *block* is a fingerprint or an occurrence matrix, stored row by row from the bottom row up. The first `j` rows
//! of a block are therefore the block of dimension `j`, and each operation works on as many rows as it is asked to.

use ark_ff::Field;

/// One row of an upper-bidiagonal edge matrix.
#[derive(Clone, Copy, Debug)]
pub struct EdgeRow<F> {
    pub diagonal: F,
    /// The entry that takes in the row below. The bottom row has none, and ignores it.
    pub beside: F,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A fingerprint: every row has this many entries.
    Columns(usize),
    /// An occurrence matrix: row `j` has `j + 1` entries, from the rightmost column to the diagonal.
    Triangle,
}

impl Layout {
    /// The number of entries in a block of `rows` rows, which is also where the next row starts.
    #[inline]
    pub fn len(self, rows: usize) -> usize {
        match self {
            Layout::Columns(columns) => rows * columns,
            Layout::Triangle => rows * (rows + 1) / 2,
        }
    }

    #[inline]
    pub fn row(self, row: usize) -> std::ops::Range<usize> {
        self.len(row)..self.len(row + 1)
    }
}

/// Computes `sum += edge * block`.
#[inline]
pub fn add_edge_product<F: Field>(sum: &mut [F], edge: &[EdgeRow<F>], block: &[F], layout: Layout) {
    let mut below: &[F] = &[];
    if layout == Layout::Columns(1) {
        sum[0] += edge[0].diagonal * block[0];
        for ((entry, edge), pair) in sum[1..].iter_mut().zip(&edge[1..]).zip(block.windows(2)) {
            *entry += F::sum_of_products(&[edge.diagonal, edge.beside], &[pair[1], pair[0]]);
        }
        return;
    }
    for (row, edge) in edge.iter().enumerate() {
        let here = &block[layout.row(row)];
        let sum = &mut sum[layout.row(row)];
        for ((entry, &here), &below) in sum.iter_mut().zip(here).zip(below) {
            *entry += F::sum_of_products(&[edge.diagonal, edge.beside], &[here, below]);
        }
        for (entry, here) in sum.iter_mut().zip(here).skip(below.len()) {
            *entry += edge.diagonal * here;
        }
        below = here;
    }
}

/// Computes `block = edge^-1 * block`, by back substitution. `inverses` are those of the edge's diagonal.
pub fn divide_by_edge<F: Field>(block: &mut [F], edge: &[EdgeRow<F>], inverses: &[F], layout: Layout) {
    let mut below = 0..0;
    for (row, edge) in edge.iter().enumerate() {
        for (column, index) in layout.row(row).enumerate() {
            if column < below.len() {
                let carried = edge.beside * block[below.start + column];
                block[index] -= carried;
            }
            block[index] *= inverses[row];
        }
        below = layout.row(row);
    }
}

/// Computes `sum += occurrences * block`.
pub fn add_matrix_product<F: Field>(sum: &mut [F], occurrences: &[F], block: &[F], layout: Layout, rows: usize) {
    for row in 0..rows {
        let sum = &mut sum[layout.row(row)];
        for (middle, factor) in occurrences[Layout::Triangle.row(row)].iter().enumerate() {
            for (entry, value) in sum.iter_mut().zip(&block[layout.row(middle)]) {
                *entry += *factor * value;
            }
        }
    }
}
