//! Moving numbers into and out of polars.

use polars::prelude::*;

use crate::error::{Result, error};

fn checked<T>(result: PolarsResult<T>) -> Result<T> {
    result.map_err(|cause| error!("the analysis failed, which is a bug in vecpack: {cause}"))
}

/// A frame of whole numbers from its rows.
pub(super) fn frame<const N: usize>(
    names: [&str; N],
    rows: impl IntoIterator<Item = [u64; N]>,
) -> Result<LazyFrame> {
    let rows: Vec<[u64; N]> = rows.into_iter().collect();
    let columns = names.iter().enumerate().map(|(at, &name)| {
        Int64Chunked::from_vec(name.into(), rows.iter().map(|row| row[at] as i64).collect()).into_column()
    });
    checked(DataFrame::new(rows.len(), columns.collect())).map(IntoLazy::lazy)
}

/// Adds columns of floating-point numbers, such as means, to a frame with as many rows.
pub(super) fn with_floats<const N: usize>(
    frame: LazyFrame,
    names: [&str; N],
    rows: &[[f64; N]],
) -> LazyFrame {
    let column =
        |at: usize| Float64Chunked::from_vec(names[at].into(), rows.iter().map(|row| row[at]).collect());
    frame.with_columns((0..N).map(|at| lit(column(at).into_series())).collect::<Vec<Expr>>())
}

/// Runs a query and gives some of its columns, row by row.
pub(super) fn rows<const N: usize>(query: LazyFrame, names: [&str; N]) -> Result<Vec<[i64; N]>> {
    let result = checked(query.select(names.map(|name| col(name).cast(DataType::Int64))).collect())?;
    let mut rows: Vec<[i64; N]> = vec![[0; N]; result.height()];
    for (at, name) in names.into_iter().enumerate() {
        let column = checked(result.column(name).and_then(Column::i64))?;
        for (row, value) in rows.iter_mut().zip(column.iter()) {
            row[at] =
                value.ok_or_else(|| error!("the analysis found no `{name}`, which is a bug in vecpack"))?;
        }
    }
    Ok(rows)
}
