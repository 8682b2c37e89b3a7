//! What the columns of items and bins are taken to mean, whatever they are called and in whichever units.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::TestRunner;
use vecpack::formats::{BinTable, ReadOptions, Workload, parse};
use vecpack::{Result, SolveOptions, solve};

fn read(items: &str, bins: BinTable) -> Result<Workload> {
    parse(items.as_bytes(), &ReadOptions::default().bins(bins))
}

/// The resources and then what is unchecked, or else the options that a question suggests.
fn outcome(items: &str, bins: &str) -> String {
    match read(items, BinTable::new(bins)) {
        Ok(workload) => {
            let resources = workload.resource_names().map(str::to_owned);
            resources
                .chain(workload.unchecked().iter().map(|it| format!("not {it}")))
                .collect::<Vec<_>>()
                .join(", ")
        }
        Err(error) => {
            let error = error.to_string();
            let options: Vec<_> =
                error.lines().filter_map(|line| line.split_once("::")).map(|it| it.1).collect();
            if options.is_empty() { error } else { options.join(" | ").replace(['`', '"'], "") }
        }
    }
}

#[test]
fn resources_with_names_of_the_users_own_are_packed() {
    for name in
        ["licences", "rack_units", "ports", "load", "duration", "fpga", "score", "watts", "rate", "ssd"]
    {
        let (items, bins) = (format!("cpu,{name}\n1,1\n1,3\n"), format!("cpu,{name}\n8,4\n"));
        assert_eq!(outcome(&items, &bins), format!("cpu, {name}"));
    }
    assert_eq!(outcome("cpu,cores\n900,1\n", "cpu,cores\n2400,8\n"), "cpu, cores");
    assert_eq!(outcome("cpu,cpu_limit\n1,2\n", "cpu,cpu_limit\n8,16\n"), "cpu, cpu_limit");
    assert_eq!(outcome("cpu_usage\n20\n", "cpu_usage\n100\n"), "cpu_usage");
}

#[test]
fn a_column_is_paired_left_unchecked_or_asked_about() {
    for (items, bins, expected) in [
        ("cpu,cpu_usage\n1,0.5\n", "cpu,cpu_usage\n8,0.1\n", "cpu"),
        ("cpu_request,cpu_limit\n1,2\n", "name,vCPUs\na,8\n", "cpu_request"),
        ("cpu,gpu\n1,0\n", "cpu,GPUs\n8,\n4,1\n", "cpu"),
        ("cpu,gpu\n1,A100\n", "name,cpu\na,8\n", "cpu, not the column `gpu`"),
        (
            "cpu,iops,disk\n1,5,9\n",
            "cpu,Storage\n8,EBS only\n",
            "cpu, not the column `disk`, not the column `iops`",
        ),
        ("cpu,port\n1,2\n", "cpu,port\n8,48\n", "cpu, port"),
        ("cpu,rack\n1,2\n", "cpu,rack\n8,42\n", "cpu, not the column `rack`"),
        (
            "cpu,gres,scratch\n1,gpu:2,1T nvme\n",
            "cpu,gres\n8,(null)\n",
            "cpu, not the column `gres`, not the column `scratch`",
        ),
        ("cpu,nvidia.com/gpu\n1,1\n", "cpu,amd.com/gpu\n8,1\n", "cpu, not the column `nvidia.com/gpu`"),
        ("name,memory\na,512\n", "name,memory (MB)\nb,16384\n", "memory"),
        ("name,volume (gal)\na,1\n", "name,volume (l)\nb,9\n", "unit(volume (gal), l)"),
        (
            "name,io (IOPS)\na,9\n",
            "name,io (kIOPS)\nb,1\n",
            "unit(io (IOPS), 1) and BinTable::unit(io (kIOPS), 1)",
        ),
        ("name,cpu\na,4\n", "name,cpu_mhz\nb,8000\n", "unit(cpu, M)"),
        ("cpu\n1\n", "cpu,price per core\n8,1\n", "cost_column(price per core) | cost_column()"),
        ("cpu\n1\n", "cpu,book value\n8,$900\n", "cost_column(book value) | cost_column()"),
        (
            "cpu\n1\n",
            "cpu,price,currency\n8,1,USD\n9,99,JPY\n",
            "only_where(currency, USD) | only_where(currency, JPY)",
        ),
        ("cpu\n1\n", "cpu,max_pods\n8,17\n", "cpu, not the limit on pods under `max_pods`"),
        (r#"[{"cpu": 1, "limits": {"fpga": 1}}]"#, "name,cpu\na,8\n", "cpu, not the column `limits.fpga`"),
        ("length_mm\n500\n", "name,Length (m)\na,6\n", "Length"),
        ("cpu\n1\n", "vCPUs,Cores\n8,8\n", "cpu"),
        ("cpu\n1\n", "vCPUs,Cores\n8,4\n", "resources([cpu=vCPUs]) | resources([cpu=Cores])"),
        ("cpu\n8\n", "CPU,Cores\n2,32\n", "resources([cpu=Cores]) | resources([cpu])"),
        ("cpu\n1\n", "CPU (MHz),Cores\n9000,4\n", "resources([cpu=Cores]) | resources([cpu=CPU (MHz)])"),
        ("cpu,max_cpu\n1,4\n", "cpu,max_cpu\n3,32\n", "resources([max_cpu]) | resources([cpu, max_cpu])"),
        ("cpu,mem_used\n1,4\n", "cpu,RAM\n8,32\n", "resources([cpu, mem_used=RAM]) | resources([cpu])"),
        ("cpu,aisle\n1,3\n", "cpu,aisle\n8,3\n8,4\n", "resources([cpu]) | resources([cpu, aisle])"),
        ("name,size\na,3\n", "name,room\nb,x\n", "resources([ITEMS_COLUMN=BINS_COLUMN])"),
        ("name,size\na,3\n", "name,volume\nb,9\n", "resources([size=volume])"),
        ("memory\n4096\n", "name,memory\na,64\n", "unit(memory, Mi) and BinTable::unit(memory, Gi)"),
        ("memory\n4\n", "name,RAM\na,65536\n", "unit(memory, Gi) and BinTable::unit(RAM, Mi)"),
        ("memory_gib\n4\n", "name,memory\na,65536\n", "unit(memory, Mi) | unit(memory, Gi)"),
        ("cpu_milli\n250\n", "name,cpu\na,896\n", "unit(cpu, m) | unit(cpu, 1)"),
        ("cpu\n1\n", "name,API Name,cpu\nbig,a.1,8\nbig,a.2,9\n", "name_column(API Name) | name_column()"),
    ] {
        let found = outcome(items, bins);
        let is_start = expected.starts_with("unit(memory, ");
        assert!(
            if is_start { found.contains(expected) } else { found == expected },
            "{items}{bins}: {found}"
        );
    }
}

#[test]
fn units_in_headings_are_converted_or_refused() {
    for (items, bins) in
        [("x (m3)\n1", "x (l)\nb,4000"), ("x (h)\n1", "x (min)\nb,240"), ("x (s)\n900", "x (h)\nb,1")]
    {
        let workload = read(items, BinTable::new(format!("name,{bins}"))).unwrap();
        assert_eq!(workload.bin_types()[0].capacities()[0], 4 * workload.instance().item(0)[0], "{items}");
    }
    for (items, bins) in
        [("x (MB/s)\n1", "x (Gbps)\nb,1"), ("x\n1 MB/s", "x\nb,9 Mbps"), ("cpu\n4 cores", "cpu\nb,9 GHz")]
    {
        assert!(outcome(items, &format!("name,{bins}")).contains("which cannot be converted"), "{items}");
    }
}

#[test]
fn a_resource_that_also_chooses_rows_is_not_dropped() {
    let (items, bins) = ("cpu,gpu,length\n1,1,5\n1,0,0\n", "name,cpu,gpu,length\na,8,2,9\nb,8,0,9\n");
    let chosen = |options: ReadOptions| parse(items.as_bytes(), &options).unwrap();
    let with_bins = || ReadOptions::default().bins(BinTable::new(bins).except_where("gpu", "0"));
    assert!(chosen(with_bins().only_where("gpu", "1")).resource_names().eq(["cpu", "gpu", "length"]));
    assert_eq!(chosen(with_bins().except_where("length", "0")).unchecked(), ["the column `length`"]);
    let identical = ReadOptions::default().capacities("cpu=8,length=9".parse().unwrap());
    assert_eq!(chosen(identical.only_where("gpu", "1")).unchecked(), ["the column `gpu`"]);
}

#[test]
fn no_row_turns_a_column_into_another_unit() {
    let capacity_of_first = |bins: &str| {
        let workload = read("cpu_milli\n250\n", BinTable::new(format!("name,cpu\n{bins}"))).unwrap();
        workload.bin_types()[0].capacities()[0] / workload.instance().item(0)[0]
    };
    for more in ["", "x,896\n", "x,1920\n"] {
        assert_eq!(capacity_of_first(&format!("a,2\nb,64\n{more}")), 8);
    }
    for more in ["", "x,250\n", "x,8\n"] {
        assert_eq!(capacity_of_first(&format!("a,2000\nb,64000\n{more}")), 8);
    }
    assert!(outcome("cpu_milli\n250\n", "name,cpu\na,2000\nb,64000\nx,500m\n").starts_with("unit(cpu, m)"));
    assert_eq!(
        outcome("length\n500\n300\n2m\n", "name,length\na,6000mm\n"),
        "unit(length, m) | unit(length, mm)"
    );
}

/// A heading and the cells below it.
type Column = (String, Vec<String>);

/// How a file writes a resource: its name, what follows that, the factor, and what follows each number.
type Style = (&'static str, (&'static str, u64, &'static str));

fn styles() -> impl Strategy<Value = [Style; 3]> {
    let of_cpus = vec![("", 1, ""), ("", 1, " vCPUs"), ("", 1000, "m"), ("_milli", 1000, ""), ("", 1000, "")];
    let of_memory = vec![
        ("", 1, "Gi"),
        ("", 1024, " MiB"),
        (" (GiB)", 1, ""),
        ("_mib", 1024, ""),
        (" [bytes]", 1 << 30, ""),
        ("", 1, ""),
        ("", 1 << 10, ""),
        ("", 1 << 20, ""),
        ("", 1 << 30, ""),
    ];
    // Under a name that vecpack does not know, nothing could tell it that bare numbers have another unit. That name
    // stands first in each list.
    let known_or_stated = |names: Vec<&'static str>, units| {
        let unknown = names[0];
        (select(names), select(units)).prop_map(move |(name, unit @ (suffix, factor, word)): Style| {
            if name == unknown && suffix.is_empty() && word.is_empty() && factor > 1 {
                (name, ("", 1, ""))
            } else {
                (name, unit)
            }
        })
    };
    [
        known_or_stated(vec!["compute", "cpu", "vCPUs", "Cores", "NumCpu", "# CPUs"], of_cpus),
        known_or_stated(vec!["Platz", "memory", "RAM", "mem", "Instance Memory"], of_memory),
        known_or_stated(vec!["cards", "gpu", "GPUs", "num_gpu", "AcceleratorCount"], vec![("", 1, "")]),
    ]
}

fn other_columns() -> impl Strategy<Value = Vec<(&'static str, Vec<u32>)>> {
    let headings =
        vec!["rack", "VLAN", "zone_id", "uptime", "Year", "priority", "CPU usage %", "GPU model", "floor"];
    (subsequence(headings, 0..4), prop::collection::vec(prop::collection::vec(1..400_u32, 8), 4))
        .prop_map(|(headings, cells)| headings.into_iter().zip(cells).collect())
}

fn table(
    rows: &[[u64; 4]],
    last: &str,
    styles: [Style; 3],
    others: &[(&str, Vec<u32>)],
    order: &[usize],
) -> String {
    let cells = |cell: &dyn Fn(usize) -> String| (0..rows.len()).map(cell).collect();
    let mut columns: Vec<Column> = vec![("name".into(), cells(&|row| format!("r{row}")))];
    for (at, (name, (unit, factor, word))) in styles.into_iter().enumerate() {
        columns.push((format!("{name}{unit}"), cells(&|row| format!("{}{word}", rows[row][at] * factor))));
    }
    columns.push((last.into(), cells(&|row| rows[row][3].to_string())));
    columns.extend(
        others.iter().map(|(name, numbers)| ((*name).into(), cells(&|row| numbers[row].to_string()))),
    );

    let columns: Vec<&Column> = order.iter().filter_map(|&at| columns.get(at)).collect();
    let line = |cell: &dyn Fn(&Column) -> String| {
        columns.iter().map(|it| cell(it)).collect::<Vec<_>>().join(",") + "\n"
    };
    line(&|it| it.0.clone()) + &(0..rows.len()).map(|row| line(&|it| it.1[row].clone())).collect::<String>()
}

#[test]
fn a_disguised_pair_of_tables_gives_the_same_cost_or_a_question_or_says_what_is_unchecked() {
    let items = prop::collection::vec([1..=8_u64, 1..=32, 0..=1, 1..=3], 2..6);
    let bins = prop::collection::vec([2..=32_u64, 4..=128, 0..=2, 1..=99], 1..5);
    let disguise = || (styles(), other_columns(), Just((0..8).collect::<Vec<usize>>()).prop_shuffle());
    let count: [Cell<u32>; 3] = Default::default();
    let check = |(items, mut bins, of_items, of_bins): (Vec<[u64; 4]>, Vec<[u64; 4]>, _, _)| {
        bins.push([16, 64, 2, 100]);
        let cost = |workload: &Workload| {
            let solution = solve(workload, SolveOptions::default()).unwrap();
            assert!(solution.is_optimal());
            (solution.cost(), solution.unplaced())
        };
        let plain = [("cpu", ("", 1, "")), ("memory", ("", 1, "Gi")), ("gpu", ("", 1, ""))];
        let [clean_items, clean_bins] = [(&items, "count"), (&bins, "price")]
            .map(|(rows, last)| table(rows, last, plain, &[], &[0, 1, 2, 3, 4]));
        let expected = cost(&read(&clean_items, BinTable::new(clean_bins)).unwrap());

        let disguised = |rows, last, (styles, others, order): (_, Vec<_>, Vec<_>)| {
            table(rows, last, styles, &others, &order)
        };
        let (items, bins) = (disguised(&items, "Qty", of_items), disguised(&bins, "USD per hour", of_bins));
        let outcome = match read(&items, BinTable::new(bins.clone())) {
            Ok(workload) if workload.unchecked().is_empty() => {
                prop_assert_eq!(cost(&workload), expected, "\n{}\n{}", items, bins);
                0
            }
            Ok(_) => 1,
            Err(error) => {
                let text = error.to_string();
                prop_assert!(
                    text.contains(". Add ") || text.contains("pair them as in"),
                    "{}\n{}\n{}",
                    text,
                    items,
                    bins
                );
                2
            }
        };
        count[outcome].set(count[outcome].get() + 1);
        Ok(())
    };
    TestRunner::new(crate::strategies::seeded(1000))
        .run(&(items, bins, disguise(), disguise()), check)
        .unwrap();
    assert!(count.iter().all(|count| count.get() >= 100), "{count:?}");
}
