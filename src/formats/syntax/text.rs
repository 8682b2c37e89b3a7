//! From a file to text: the one place that knows about encodings and line ends.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result, bail, error};
use crate::wording::{quoted, thousands};

pub(in crate::formats) const MAX_FILE_BYTES: u64 = 1 << 30;

pub(crate) struct Text<'a> {
    pub(crate) content: Cow<'a, str>,
    pub(crate) guess: Option<Guess>,
}

/// The code page taken for a file that does not say and is not UTF-8.
#[derive(Clone, Copy)]
pub(crate) struct Guess {
    /// The first line that is not UTF-8.
    pub(crate) line: usize,
    pub(crate) encoding: &'static str,
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    read_bytes_up_to(path, MAX_FILE_BYTES)
}

/// A path as messages name it.
pub(crate) fn display(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

/// The bytes of a file, or of standard input for `-`.
pub(crate) fn read_bytes_up_to(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed = |cause: std::io::Error| error!("cannot be read: {cause}").in_file(display(path));
    let too_large =
        || error!("is larger than the limit of {} bytes", thousands(limit)).in_file(display(path));
    let mut bytes: Vec<u8> = Vec::new();
    if path == Path::new("-") {
        std::io::stdin().take(limit + 1).read_to_end(&mut bytes).map_err(failed)?;
    } else {
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        if size > limit {
            return Err(too_large());
        }
        bytes.reserve_exact(size as usize + 1);
        file.take(limit + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Decodes by the byte-order mark, else as `label` says, else as UTF-16 or UTF-8 if it is one.
pub(crate) fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Text<'a>> {
    refuse_other_containers(bytes)?;

    // A byte order mark wins over the label, and the label over the look of UTF-16.
    let named = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            error!("unknown encoding {}; expected a name such as windows-1250 or gbk", quoted(label))
        })
    });
    let known =
        Encoding::for_bom(bytes).or(named.transpose()?.or_else(|| unmarked_utf16(bytes)).map(|it| (it, 0)));
    let (encoding, mark_length) = known.unwrap_or((UTF_8, 0));
    let bytes = &bytes[mark_length..];

    // If nothing names the encoding and the text is not UTF-8, an older encoding is guessed.
    let (mut content, guess) = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(content) => (content, None),
        None if known.is_some() => {
            bail!(at first_bad_line(bytes, encoding), "this is not valid {}", encoding.name())
        }
        None => {
            let (content, encoding) = decode_legacy(bytes);
            (content.into(), Some(Guess { line: first_bad_line(bytes, UTF_8), encoding: encoding.name() }))
        }
    };
    if let Some(offset) = content.find('\0') {
        bail!(at line_at(&content, offset), "a zero byte; this is not a text file");
    }

    // Old Mac line ends, a second mark from joining tools, and the end-of-file mark of DOS.
    if content.contains('\r')
        && !content.contains("\r\n")
        && content.matches('\r').count() > content.matches('\n').count()
    {
        content = content.replace('\r', "\n").into();
    }
    if content.starts_with('\u{feff}') || content.ends_with('\u{1a}') {
        content = content.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').to_owned().into();
    }
    Ok(Text { content, guess })
}

/// The line, counted from 1, of a byte offset.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

/// Finds the lines of ascending offsets without counting from the start each time.
pub(crate) struct LineFinder<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> LineFinder<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    /// The line on which a part of the text starts. `part` must be a slice of that very text.
    pub(crate) fn line_of(&mut self, part: &str) -> usize {
        self.line_at(part.as_ptr().addr() - self.text.as_ptr().addr())
    }

    pub(crate) fn line_at(&mut self, offset: usize) -> usize {
        if offset < self.offset {
            (self.offset, self.line) = (0, 1);
        }
        self.line += memchr::memchr_iter(b'\n', &self.text[self.offset..offset]).count();
        self.offset = offset;
        self.line
    }
}

fn refuse_other_containers(bytes: &[u8]) -> Result<()> {
    let cause = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "this is a workbook or an archive; save the sheet as CSV"
        }
        [0x1f, 0x8b, ..] => "this is compressed with gzip; unpack it first",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "this is UTF-32; save it as UTF-8",
        _ => return Ok(()),
    };
    Err(Error::new(cause))
}

fn decode_legacy(bytes: &[u8]) -> (String, &'static Encoding) {
    const SAMPLE_BYTES: usize = 1 << 16;
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), |(good, bad), chunk| {
        (good + chunk.valid().chars().filter(|mark| !mark.is_ascii()).count(), bad + chunk.invalid().len())
    });
    // UTF-8 with a few bytes pasted in from elsewhere keeps the text that is right.
    if good > 2 * bad {
        let mended = |chunk: std::str::Utf8Chunk<'_>| {
            chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
        };
        return (bytes.utf8_chunks().map(mended).collect(), WINDOWS_1252);
    }
    let start = bytes.iter().take_while(|byte| byte.is_ascii()).count().saturating_sub(64);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..bytes.len().min(start + SAMPLE_BYTES)], false);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    (encoding.decode_without_bom_handling(bytes).0.into_owned(), encoding)
}

/// Text that is mostly ASCII has a zero in every other byte in UTF-16, and none otherwise.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |parity: usize| zeros(parity) * 4 > start.len() && zeros(1 - parity) * 8 < start.len();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(parity, _)| mostly(parity))
        .map(|(_, encoding)| encoding)
}

fn first_bad_line(mut bytes: &[u8], encoding: &'static Encoding) -> usize {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut line = 1;
    loop {
        let mut chunk = String::with_capacity(4096);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut chunk, true);
        line += chunk.matches('\n').count();
        bytes = &bytes[read..];
        if result != DecoderResult::OutputFull {
            return line;
        }
    }
}
