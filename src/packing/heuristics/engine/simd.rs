//! The choice of vector instructions, made at run time.

use std::fmt::{self, Display};
use std::str::FromStr;

use fearless_simd::prelude::*;
use fearless_simd::{Fallback, Level, f32x16};

use crate::error::{Error, Result, error};
use crate::wording::{listed, quoted};

/// A set of vector instructions that this CPU has.
///
/// All paths give the same packings. A path is parsed from, and displayed as, `avx512`, `avx2`, `sse2`,
/// `neon` or `portable`.
///
/// ```
/// use vecpack::SimdPath;
///
/// let slowest: SimdPath = "portable".parse()?;
/// assert_eq!(SimdPath::available().last().map(SimdPath::to_string), Some(slowest.to_string()));
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct SimdPath(pub(crate) Token);

/// `fearless_simd`'s proof that the instructions exist, which is what makes using them safe.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Token {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Sse2(fearless_simd::Sse2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Portable(Fallback),
}

impl SimdPath {
    /// Every path that this CPU can run, fastest first.
    pub fn available() -> Vec<Self> {
        #[allow(unused_variables, reason = "other architectures have only the portable path")]
        let level = Level::new();
        let tokens = [
            #[cfg(target_arch = "x86_64")]
            level.as_avx512().map(Token::Avx512),
            #[cfg(target_arch = "x86_64")]
            level.as_avx2().map(Token::Avx2),
            #[cfg(target_arch = "x86_64")]
            level.as_sse2().map(Token::Sse2),
            #[cfg(target_arch = "aarch64")]
            level.as_neon().map(Token::Neon),
            Some(Token::Portable(Fallback::new())),
        ];
        tokens.into_iter().flatten().map(Self).collect()
    }

    /// The fastest path that this CPU can run.
    pub fn best() -> Self {
        Self::available()[0]
    }
}

impl Display for SimdPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self.0 {
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Token::Sse2(_) => "sse2",
            #[cfg(target_arch = "aarch64")]
            Token::Neon(_) => "neon",
            Token::Portable(_) => "portable",
        })
    }
}

impl FromStr for SimdPath {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let paths = Self::available();
        let found = paths.iter().copied().find(|path| path.to_string().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            error!("this CPU has no SIMD path {}; expected one of {}", quoted(name), listed(&paths))
        })
    }
}

/// The number of `f32` values in the widest vector, that of AVX-512. Narrower paths split such a vector.
pub(crate) const LANES: usize = 16;

/// A vector's worth of floats in memory.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Floats(pub(crate) [f32; LANES]);

impl Floats {
    #[inline(always)]
    pub(crate) fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }
}

/// Evaluates `$body` with `$simd` bound to the path's token and its instructions enabled.
/// Whatever `$body` calls with vectors must be `#[inline(always)]` to be compiled for them.
macro_rules! vectorised {
    ($path:expr, $simd:ident => $body:expr) => {{
        use $crate::packing::heuristics::engine::Token;
        macro_rules! enabled {
            ($token:expr) => {{
                let $simd = $token;
                fearless_simd::Simd::vectorize(
                    $simd,
                    #[inline(always)]
                    || $body,
                )
            }};
        }
        match $path.0 {
            #[cfg(target_arch = "x86_64")]
            Token::Avx512(token) => enabled!(token),
            #[cfg(target_arch = "x86_64")]
            Token::Avx2(token) => enabled!(token),
            #[cfg(target_arch = "x86_64")]
            Token::Sse2(token) => enabled!(token),
            #[cfg(target_arch = "aarch64")]
            Token::Neon(token) => enabled!(token),
            Token::Portable(token) => enabled!(token),
        }
    }};
}

pub(crate) use vectorised;
