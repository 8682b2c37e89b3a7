//! All that vecpack knows about the words in headings.
//!
//! Words are in lower case, without the spaces, `_` and `-` that may separate their parts.

use std::collections::HashMap;
use std::sync::LazyLock;

/// A resource that has several names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Cpu,
    Memory,
    Gpu,
    GpuMemory,
    Disk,
    Pods,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Resource(Kind),
    /// It adds nothing to the name of a resource, as in `total memory`.
    Filler,
    /// The same, and with a noun it may count the copies, as in `num_instances`.
    Tally,
    /// After any other word it makes an identifier, as in `order no`.
    Ordinal,
    Per,
    Vendor,
    /// The bound of a resource. Beside `max_cpu`, a column `cpu` may be what is in use.
    Most,
    /// What is measured on a running machine.
    Usage,
    /// Its numbers are labels, which cannot be added.
    Identifier,
    /// The same, unless the bins have more of it than the items, as of a `thread_pool`.
    PerhapsIdentifier,
    Currency,
    Moment,
    Duration,
    /// It says when items come and go.
    Trace,
    /// What an item may be, what a bin may be, and what either may be.
    Guest,
    Host,
    Machine,
    Name,
    ItemName,
    HostName,
    TypeName,
    Copies,
    Stock,
    Cost,
    Price,
    PerhapsPrice,
}

/// How much of a heading a word must be.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Whole,
    Word,
    /// Any run of its letters.
    Part,
}

use Extent::{Part, Whole, Word};
use Meaning::*;

/// Of two lines with one meaning for whole headings, the later counts only if a table has none of the earlier.
const VOCABULARY: &[(Meaning, Extent, &str)] = &[
    (
        Resource(Kind::Cpu),
        Word,
        "cpu cpus vcpu vcpus core cores vcore vcores processor processors proc procs threads ocpu ocpus mcpu \
         millicpu millicpus millicore millicores kerne prozessoren",
    ),
    (
        Resource(Kind::Memory),
        Word,
        "memory mem ram dram arbeitsspeicher hauptspeicher mémoire memoire memoria",
    ),
    (Resource(Kind::Gpu), Word, "gpu gpus vgpu vgpus accelerator accelerators"),
    // Slurm lists GPUs among its generic and its trackable resources.
    (Resource(Kind::Gpu), Word, "gres tres"),
    (Resource(Kind::GpuMemory), Word, "vram"),
    (Resource(Kind::Disk), Word, "disk storage festplatte"),
    (Resource(Kind::Pods), Word, "pods"),
    (Resource(Kind::Pods), Whole, "podlimit podslimit podcapacity maxpod maxpodcount"),
    (
        Filler,
        Word,
        "v s of in total size space amount capacity cap allocatable available free installed physical logical \
         default info req request requests requested required requirement demand need needs needed alloc \
         allocated resource resources spec specs assigned configured guest system main",
    ),
    (Vendor, Word, "nvidia amd intel"),
    (Tally, Word, "n nb num count cnt qty quantity anzahl"),
    (Ordinal, Word, "no nr number"),
    (Per, Word, "per"),
    (Most, Word, "max maximum"),
    (
        Usage,
        Word,
        "usage used use util utilization utilisation load avg average mean peak active consumed percent pct \
         limit limits reservation",
    ),
    (
        Identifier,
        Word,
        "id uuid guid uid pid code index idx serial version revision generation gen model type class \
         family label tag rack cabinet shelf room floor building site datacenter dc center centre region zone \
         az location cluster group team owner tenant project namespace vlan \
         priority prio rank tier status state phase os zip",
    ),
    (
        Moment,
        Word,
        "date timestamp year epoch age uptime created creation updated modified start started end ended submit \
         arrival departure deletion deleted scheduled boot expiry deadline",
    ),
    (PerhapsIdentifier, Word, "pool port switch ip address subnet partition key account"),
    (Currency, Whole, "currency currencycode währung"),
    (
        Duration,
        Word,
        "time duration runtime walltime elapsed lifetime ms sec secs seconds minutes hours days",
    ),
    // A time of creation alone is not here, because inventories have that too.
    (Trace, Whole, "time timestamp eventtime end stop finish leave elapsed"),
    (
        Trace,
        Part,
        "arriv departure lifetime duration starttime submittime endtime enddate stoptime finishtime \
         deletiontime deleted",
    ),
    (Guest, Word, "vm vms replica replicas copy copies"),
    (Host, Word, "host hosts node nodes bin bins"),
    (Machine, Word, "instance instances server servers machine machines"),
    (Name, Word, "name title"),
    (ItemName, Whole, "name id"),
    (
        ItemName,
        Whole,
        "vm vmname virtualmachine pod podname jobid jobidraw jobname job instancename instanceid servername \
         server machine hostname workload service application app itemname vinfovmname",
    ),
    // The name of a host is preferred to that of its type, which several rows may share.
    (HostName, Whole, "name"),
    (HostName, Whole, "host hostname node nodename vhostname"),
    (TypeName, Whole, "instancetype type bintype sku flavor flavour bin"),
    (Copies, Whole, "count quantity copies replicas"),
    (
        Copies,
        Whole,
        "qty qty. instances instancecount replicacount vmcount #ofvms numberofvms #ofinstances \
         numberofinstances anzahl",
    ),
    (Stock, Whole, "stock available supply maxcount"),
    (Cost, Whole, "cost"),
    (Cost, Whole, "price"),
    (Price, Part, "cost price preis kosten prix usd $ € £ hourly"),
    (Price, Word, "eur gbp chf"),
    (PerhapsPrice, Part, "ondemand payasyougo monthly perhour permonth /h /mo"),
    (PerhapsPrice, Word, "rate fee charge tariff rent spot"),
];

/// What a program means by a heading, where that differs from what the heading says.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Convention {
    /// Memory in MiB.
    Mebibytes,
    /// Neither a demand nor a capacity.
    NoResource,
    /// A demand, for which the hosts' column of the same name is no capacity.
    NoPartner,
    /// The host takes no machines if this is true.
    Closed,
}

/// A program's table, which is known by having all the headings of one of its signatures.
pub(super) struct Export {
    pub(super) program: &'static str,
    signatures: &'static [&'static str],
    conventions: &'static [(Convention, &'static str)],
}

/// The sheets of RVTools with its machines and with its hosts.
pub(super) const SHEET_OF_ITEMS: &str = "vInfo";
pub(in crate::formats) const SHEET_OF_BINS: &str = "vHost";

/// RVTools starts each heading with the name of its sheet, if it is told to use the names of its database.
const EXPORTS: &[Export] = &[
    Export {
        program: "RVTools",
        signatures: &["vm powerstate cpus memory", "vinfomemory"],
        conventions: &[
            (Convention::Mebibytes, "memory vinfomemory"),
            (
                Convention::NoResource,
                "nics disks nummonitors videoramkib videoramkb overallcpureadiness bootdelay bootretrydelay \
                 ftlatency ftbandwidth ftsec.latency inusemib inusemb unsharedmib unsharedmb template vinfonics \
                 vinfonumvirtualdisks vinfonummonitors vinfovideoramkib vinfoinuse vinfounshared vinfotemplate",
            ),
        ],
    },
    Export {
        program: "RVTools",
        signatures: &["host #cores #memory", "#cpu #cores #memory", "vhostmemorysize"],
        conventions: &[
            (Convention::Mebibytes, "#memory vhostmemorysize"),
            // `# CPU` counts sockets, and `# vCPUs` and `vRAM` are what its machines have today.
            (
                Convention::NoResource,
                "#cpu #vcpus vram #nics #hbas #vms #vmstotal speed vhostnumcpu vhostvcpus vhostvram vhostnumnics \
                 vhostnumhbas vhostvms vhostvmstotal vhostcpumhz",
            ),
            (Convention::Closed, "inmaintenancemode vhostinmaintenancemode"),
        ],
    },
    Export {
        program: "Proxmox",
        signatures: &["maxcpu maxmem uptime", "cpus maxmem uptime"],
        conventions: &[
            (
                Convention::NoResource,
                "cpu mem memhost disk netin netout diskread diskwrite template cgroupmode",
            ),
            // That of a node is its root file system.
            (Convention::NoPartner, "maxdisk"),
        ],
    },
];

static WORDS: LazyLock<HashMap<&str, Meaning>> = LazyLock::new(|| {
    let lines = VOCABULARY.iter().filter(|(_, extent, _)| *extent == Word);
    lines.flat_map(|&(meaning, _, words)| words.split_whitespace().map(move |word| (word, meaning))).collect()
});

pub(super) fn meaning_of(word: &str) -> Option<Meaning> {
    WORDS.get(word).copied()
}

impl Meaning {
    fn lines(self, wanted: Extent) -> impl Iterator<Item = &'static str> {
        let is_wanted = move |line: &&(Self, Extent, &str)| line.0 == self && line.1 == wanted;
        VOCABULARY.iter().filter(is_wanted).map(|line| line.2)
    }

    /// The positions of the keys that have this meaning as a whole and are free, the likeliest first.
    pub(super) fn among(self, keys: &[&str], is_free: impl Fn(usize) -> bool) -> Vec<usize> {
        let found = |words: &str| -> Vec<usize> {
            let positions =
                words.split_whitespace().filter_map(|word| keys.iter().position(|&it| it == word));
            positions.filter(|&position| is_free(position)).collect()
        };
        self.lines(Whole).map(found).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// Whether the key has this meaning as a whole, or by a run of its letters.
    pub(super) fn is_in(self, key: &str) -> bool {
        self.lines(Whole).flat_map(str::split_whitespace).any(|word| word == key)
            || self.lines(Part).flat_map(str::split_whitespace).any(|part| key.contains(part))
    }
}

/// The maker of GPUs that a heading names.
pub(super) fn vendor_in(key: &str) -> Option<&'static str> {
    Vendor.lines(Word).flat_map(str::split_whitespace).find(|vendor| key.contains(vendor))
}

impl Kind {
    pub(super) const ALL: [Self; 6] =
        [Self::Cpu, Self::Memory, Self::Gpu, Self::GpuMemory, Self::Disk, Self::Pods];

    /// Whether an answer that leaves it out is useless, so that it is worth a question.
    pub(super) fn is_essential(self) -> bool {
        matches!(self, Self::Cpu | Self::Memory | Self::Gpu)
    }
}

impl Export {
    pub(super) fn with_keys(keys: &[&str]) -> Option<&'static Self> {
        let has_all = |signature: &&str| signature.split_whitespace().all(|key| keys.contains(&key));
        EXPORTS.iter().find(|export| export.signatures.iter().any(has_all))
    }

    pub(super) fn convention_for(&self, key: &str) -> Option<Convention> {
        let found = self.conventions.iter().find(|(_, keys)| keys.split_whitespace().any(|it| it == key));
        found.map(|&(convention, _)| convention)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_word_has_two_meanings() {
        for &(meaning, _, words) in VOCABULARY.iter().filter(|line| line.1 == Word) {
            words.split_whitespace().for_each(|word| assert_eq!(meaning_of(word), Some(meaning), "{word}"));
        }
    }
}
