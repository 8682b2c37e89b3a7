//! Tables as other programs export them: units in headings, rows that are no items, and aligned text.

use proptest::prelude::*;
use vecpack::formats::{DecimalMark, Format, Missing, ReadOptions, Workload, parse, write};

pub fn options(capacities: &str) -> ReadOptions {
    ReadOptions::default().capacities(capacities.parse().unwrap())
}

#[track_caller]
pub fn read(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Workload {
    parse(bytes.as_ref(), options)
        .unwrap_or_else(|error| panic!("{error} in {}", bytes.as_ref().escape_ascii()))
}

/// Each item as its name and its shares of a bin, in per cent.
pub fn shares(workload: &Workload) -> String {
    let instance = workload.instance();
    let item = |at: usize| {
        let shares = instance.item(at).iter().zip(instance.capacities());
        let shares: Vec<String> =
            shares.map(|(&a, &b)| ((1e4 * a as f64 / b as f64).round() / 100.0).to_string()).collect();
        format!("{}:{}", workload.item_name(at).unwrap_or(""), shares.join("/"))
    };
    (0..instance.len()).map(item).collect::<Vec<_>>().join(" ")
}

/// An empty `note` demands that no note is about more than the columns.
#[track_caller]
pub fn check(bytes: impl AsRef<[u8]>, options: &ReadOptions, expected: &str, note: &str) {
    let workload = read(&bytes, options);
    let (text, notes) = (bytes.as_ref().escape_ascii(), workload.notes());
    assert_eq!(shares(&workload), expected, "{text}");
    let is_plain = |it: &String| {
        ["names from", "ignoring", "is the column", "its column's unit"]
            .iter()
            .any(|words| it.contains(words))
    };
    let is_said =
        if note.is_empty() { notes.iter().all(is_plain) } else { notes.iter().any(|it| it.contains(note)) };
    assert!(is_said, "{text} gave {notes:?}");
}

#[track_caller]
pub fn refused(bytes: impl AsRef<[u8]>, options: &ReadOptions, cause: &str) {
    let outcome = parse(bytes.as_ref(), options).map(|it| shares(&it));
    assert!(
        outcome.as_ref().is_err_and(|it| it.to_string().contains(cause)),
        "expected {cause:?}, got {outcome:?}"
    );
}

#[test]
fn a_unit_in_a_heading_applies_to_bare_cells() {
    for (heading, cell, capacity) in [
        ("Memory (GiB)", "64", "memory=256Gi"),
        ("Memory MiB", "65536", "memory=256Gi"),
        ("Memory [GB]", "64", "memory=256G"),
        ("disk_gib", "256", "disk=1Ti"),
        ("memoryMB", "250", "memory=1000MB"),
        ("MemoryGiB", "4", "memory=16Gi"),
        ("Memory in Gibibytes", "4", "memory=16Gi"),
        ("Mémoire (Go)", "4", "mémoire=16G"),
        ("CPU (m)", "500", "cpu=2000m"),
        ("cpu_millicores", "500", "cpu_millicores=2000"),
        ("cpu_millicores", "500", "cpu=2000"),
        ("cpu_millicores", "500", "cpu=2"),
        ("Network (Mbps)", "250", "network=1000M"),
        ("# Cores", "4", "cores=16"),
        ("Memory (GiB)", "64", "memory_gib=256"),
        ("Memory (GiB)", "65536Mi", "memory=256"),
        ("Memory (GiB)", "64Gi", "Memory (GiB)=274877906944"),
        ("Memory (GiB)", "1024B", "memory=4Ki"),
        ("MEMORY(bytes)", "256Mi", "memory=1Gi"),
        ("Price per GB", "250", "Price per GB=1k"),
        ("Weight (g)", "250", "weight=1k"),
    ] {
        check(format!("name,{heading}\na,{cell}\n"), &options(capacity), "a:25", "");
        check(format!(r#"[{{"name": "a", "{heading}": "{cell}"}}]"#), &options(capacity), "a:25", "");
    }
    check("VM,Powerstate,CPUs,Memory\na,on,1,65536\n", &options("memory=256Gi"), "a:25", "is in MiB");
    check("name,Memory (%),Memory (GiB)\na,90,64\n", &options("memory=256Gi"), "a:25", "");
    refused(
        "Memory (GiB),Memory (MB)\n1,2\n",
        &options("memory=4Gi"),
        "both `Memory (GiB)` and `Memory (MB)` could be",
    );
    refused("Memory (MiB)\n1\n", &options("Memory (GiB)=4"), "there is no column `Memory (GiB)`");
    refused("name,Memory (GiB)\na,300\n", &options("memory=256"), "needs 300Gi of `memory` (capacity 256Gi)");
}

#[test]
fn a_converted_table_keeps_the_meaning_of_its_units() {
    let options = options("Memory (GiB)=256Gi");
    for format in [Format::Csv, Format::Json] {
        let mut written = Vec::new();
        write(&read("name,Memory (GiB)\na,64\n", &options), format, &mut written).unwrap();
        check(&written, &ReadOptions::default(), "a:25", "");
        check(&written, &self::options("memory=128Gi"), "a:50", "");
    }
}

#[test]
fn units_that_may_be_slips_get_a_note() {
    for (table, capacity, expected, note) in [
        ("memory\n4GB\n", "memory=16Gi", ":23.28", "binary_units(true)"),
        ("memory\n4096M\n", "memory=16G", ":25.6", "binary_units(true)"),
        ("Disk (GB)\n512\n", "disk=2TB", ":25.6", "binary_units(true)"),
        ("memory\n4GB\n", "memory=16G", ":25", ""),
        ("memory\n201326592\n", "memory=256Gi", ":0.07", "was read as plain 201326592"),
        ("Memory (KiB)\n64\n", "memory=256", ":25", "is in its column's unit: 256Ki"),
        ("memory\n512m\n", "memory=2Gi", ":0", "`512m` was read as plain 0.512"),
        ("cpu\n500m\n1\n", "cpu=2000", ":0.03 :0.05", "2000 means whole cores"),
        ("cpu\n500m\n", "cpu=2", ":25", ""),
        ("memory\n1.024\n", "memory=4096", ":0.03", "may have grouped thousands"),
        ("memory\n1.024\n0.5\n", "memory=4", ":25.6 :12.5", ""),
    ] {
        check(table, &options(capacity), expected, note);
    }
    for (table, capacity) in [
        ("memory\n4GB\n", "memory=16Gi"),
        ("memory\n4096M\n", "memory=16G"),
        ("Disk (GB)\n512\n", "disk=2TB"),
    ] {
        check(table, &options(capacity).binary_units(true), ":25", "");
    }
}

#[test]
fn a_unit_that_must_have_been_left_out_is_asked_for() {
    for (table, capacity, (column, unit), expected) in [
        ("memory\n64\n", "memory=256Gi", ("memory", "Gi"), ":25"),
        ("memory\n65536\n", "memory=256Gi", ("memory", "Mi"), ":25"),
        ("memory\n16777216\n", "memory=64Gi", ("memory", "Ki"), ":25"),
        ("memory\n8\n4Gi\n", "memory=17179869184", ("memory", "Gi"), ":50 :25"),
        ("memory\n64Gi\n", "memory=256", ("memory", "Gi"), ":25"),
        ("cpu\n500m\n", "cpu=2000", ("cpu", "m"), ":25"),
        ("cpu\n500\n", "cpu=2000m", ("cpu", "m"), ":25"),
        ("width\n3 m\n", "width=12", ("width", "m"), ":25"),
        ("memory\n512m\n", "memory=2048", ("memory", "m"), ":25"),
        ("time\n90s\n2min\n", "time=4", ("time", "min"), ":37.5 :50"),
    ] {
        refused(table, &options(capacity), &format!("`ReadOptions::unit({column:?}, {unit:?})`"));
        assert_eq!(shares(&read(table, &options(capacity).unit(column, unit).unwrap())), expected, "{table}");
    }
    refused("cpu_milli\n250\n", &options("cpu=896"), "write it as 896000m or as 896m");
    refused("cpu\n1\n", &options("cpu=4").unit("ram", "Mi").unwrap(), "line 1: there is no column `ram`");
    assert!(["", "Gx", "2"].iter().all(|unit| ReadOptions::default().unit("ram", unit).is_err()));
}

#[test]
fn what_stands_below_the_sampled_rows_counts_too() {
    let table = |last: &str| format!("name,memory,gpu\n{}last,{last}\n", "a,1Gi,0\n".repeat(1500));
    let records = |last: &str| format!("[{}{{\"memory\": {last}}}]", "{\"memory\": \"1Gi\"},\n".repeat(1500));
    let options = options("memory=64Gi");
    for late_gpu in [table("1Gi,2"), records("\"1Gi\", \"gpu\": 2")] {
        assert_eq!(read(late_gpu, &options).unchecked(), ["the column `gpu`"]);
    }
    assert!(read(table("1Gi,"), &options).unchecked().is_empty());
    assert_eq!(read(records("\"1Gi\", \"count\": 3"), &options).instance().len(), 1503);
    refused(table("16,0"), &options, "line 1502: `memory`: `16` has no unit");
}

#[test]
fn each_record_may_have_keys_of_its_own() {
    let records: Vec<_> = (0..20_000).map(|at| format!(r#"{{"cpu": 1, "tags": {{"k{at}x": 1}}}}"#)).collect();
    assert_eq!(read(format!("[{}]", records.join(",")), &options("cpu=4")).unchecked().len(), 20_000);
}

#[test]
fn a_word_that_a_column_shares_is_its_unit() {
    for (heading, cells, capacity) in [
        ("cpu", "2 vCPUs\n1 vCPU", "cpu=8"),
        ("cpu", "2 vCPUs   for a   1h 12m   burst\n1", "cpu=8 cores"),
        ("cpu", "2 GHz\n1000 MHz", "cpu=8GHz"),
        ("cpu", "\"2,000.0 MHz\"\n1000 MHz", "cpu=8000"),
        ("room", "2 pallets\n1 pallet", "room=8"),
        ("memory", "2 gibibytes\n1024 MiB", "memory=8Gi"),
        ("length", "1.5m\n750mm", "length=6m"),
        ("Length (m)", "1.5\n0.75", "length=600cm"),
        ("length_mm", "1500\n750", "length=6m"),
        ("length", "1500\n750", "length=6000mm"),
        ("weight", "1kg\n500g", "weight=4kg"),
        ("Weight (kg)", "500\n250", "weight=2k"),
        ("Weight (kg)", "500\n250", "weight=2t"),
        ("duration", "1h\n30m", "duration=4h"),
        ("Duration (min)", "60\n30", "duration=4h"),
        ("Elapsed", "1-00:00:00\n12:00:00", "elapsed=96h"),
        ("duration", "1m20s\n40s", "duration=5m20s"),
    ] {
        let table = format!("{heading}\n{cells}\n");
        assert_eq!(shares(&read(&table, &options(capacity))), ":25 :12.5", "{table}");
    }
    for (cells, capacity, cause) in [
        ("2 apples\n1 pear\n3 apples", "x=8", "line 3: `x`: `1 pear` cannot be given exactly in `apples`"),
        ("1\n2\n3 apples", "x=8", "line 4: `x`: `3 apples` is not a number"),
        ("4x\n2x", "x=8", "line 2: `x`: `4x` is not a number"),
        ("2 x 300 GB\n1", "x=8", "is not a number"),
        ("5 ft 3 in\n1", "x=80in", "is not a number"),
        ("2 kg", "x=8mm", "in `kg` and the bins in `mm`, which cannot be converted"),
    ] {
        refused(format!("x\n{cells}\n"), &options(capacity), cause);
    }
    let reserved = read("length\n500mm\n", &options("length=3000mm").reserve("length=1m").unwrap());
    assert_eq!(shares(&reserved), ":25");
}

const A_AND_B: &str = "a:10/20 b:30/40";

fn hundred() -> ReadOptions {
    options("cpu=100,memory=100")
}

#[test]
fn certain_totals_are_left_out() {
    for table in [
        "name,cpu,memory\na,10,20\nb,30,40\nИтого:,40,60\n",
        "name,cpu,memory\na,10,20\nb,30,40\n合计,40,60\n",
        "name,cpu,memory\na,10,20\nb,30,40\nTotal (2 VMs),40,60\n",
        "name,cpu,memory\na,10,20\nb,30,40\n,40,60\n",
        "name,cpu,memory\n,40,60\na,10,20\nb,30,40\n",
        "name,cpu,memory\na,10,20\nb,30,40\nTOTAL,,60\nAverage,20,30\n",
        "name,cpu,memory\na,10,20\nx Total,10,20\nb,30,40\ny Total,30,40\nGrand Total,40,60\n",
        "name,cpu,memory\nÖsszesen,40,60\nSumme x,10,20\na,10,20\nSumme y,30,40\nb,30,40\n",
        "team,name,cpu,memory\nx,a,10,20\nx,,10,20\ny,b,30,40\ny,,30,40\n,,40,60\n",
        "team,name,cpu,memory\nx,a,10,20\ny,b,30,40\nTotal,,4000,6000\n",
        "team,name,cpu,memory\nx,a,10,20\ny,b,30,40\nTotal,2 machines,40,60\n",
        "name,cpu,memory,count\na,10,20,1\nb,30,40,1\nTotal,40,60,\n",
        r#"[{"name": "a", "cpu": 10, "memory": 20}, {"name": "b", "cpu": 30, "memory": 40}, {"name": "Total", "cpu": 40, "memory": 60}]"#,
    ] {
        check(table, &hundred(), A_AND_B, "of totals");
    }
    check(
        "name,cpu,memory\na,10.4,20.3\nb,30.3,40.4\n,41,61\n",
        &hundred(),
        "a:10.4/20.3 b:30.3/40.4",
        "(line 4) of totals",
    );
    check("name,cpu,memory\na,10,20\nTotal,10,20\n", &hundred(), "a:10/20", "of totals");
    let with_an_odd_item = "name,cpu,memory\na,10,20\n,1,2\nsum,5,5\nb,30,40\nTotal,46,67\n";
    check(with_an_odd_item, &hundred(), "a:10/20 :1/2 sum:5/5 b:30/40", "(line 6) of totals");
    let filtered = "name,cpu,memory,on\na,10,20,y\nc,1,1,n\nb,30,40,y\nTotal,41,61,\n";
    check(filtered, &hundred().except_where("on", "n"), A_AND_B, "(line 5) of totals");
}

#[test]
fn an_item_that_only_looks_like_a_total_is_kept() {
    for (row, kept, note) in [
        ("c,40,60", "c:40/60", "(line 4) that may hold totals"),
        ("total-recall,40,60", "total-recall:40/60", "may hold totals"),
        ("Jumla,40,60", "Jumla:40/60", "may hold totals"),
        ("total,7,9", "total:7/9", "may hold totals"),
        ("Total,50,60", "Total:50/60", "may hold totals"),
        ("c,40,60\nd,1,1", "c:40/60 d:1/1", ""),
        (",40,60\nd,1,1", ":40/60 d:1/1", "may hold totals"),
        (",5,5", ":5/5", ""),
        ("prod-total,40,60\nd,1,1", "prod-total:40/60 d:1/1", "may hold totals"),
        ("sum-service,7,7\nd,1,1", "sum-service:7/7 d:1/1", ""),
        ("Max,30,40", "Max:30/40", "may hold totals"),
        ("mean,20,30", "mean:20/30", ""),
    ] {
        check(
            format!("name,cpu,memory\na,10,20\nb,30,40\n{row}\n"),
            &hundred(),
            &format!("{A_AND_B} {kept}"),
            note,
        );
    }
    check("name,cpu,memory\na,1,2\nsum,1,2\nb,5,5\n", &hundred(), "a:1/2 sum:1/2 b:5/5", "may hold totals");
    check("cpu,memory\n10,20\n30,40\n40,60\n", &hundred(), ":10/20 :30/40 :40/60", "may hold totals");
    check(
        "name,cpu\n,1\n,2\n,3\n,4\n,5\n,15\n",
        &options("cpu=100"),
        ":1 :2 :3 :4 :5 :15",
        "(lines 4, 7) that may hold",
    );
    let own = "name,cpu,cpu_capacity\na,1,10\nb,2,10\nTotal,3,10\n";
    check(own, &ReadOptions::default(), "a:10 b:20 Total:30", "");
}

#[test]
fn remarks_comments_and_job_steps_are_left_out() {
    for (rest, note) in [
        ("\nExported on 3 May, 2026, by Ann, Operations\n", "of remarks"),
        (",,\nSource: the inventory,,\n", "of remarks"),
        ("Total,40,60\nsizes as ordered\n", "of remarks"),
        ("\nConfidential\nGenerated,2026-01-02\n", "2 rows (lines 5, 6) of remarks"),
        ("(2 rows)\n", "of remarks"),
        ("# c,5,5\n#end\n", "2 rows (lines 4, 5) of comments"),
        ("name,cpu,memory\n---,---,---\n", "the header is repeated"),
    ] {
        let table = format!("name,cpu,memory\na,10,20\nb,30,40\n{rest}");
        check(&table, &hundred(), A_AND_B, note);
        check(&table, &hundred().missing(Missing::Zero), A_AND_B, note);
    }
    check("name,cpu,memory\n#7,10,20\n", &hundred(), "#7:10/20", "may be commented out");
    for rest in ["web server,,\n", "\nc,,\n", "\nweb server,4,\n", "\nThe next ones are new\nc,1,1\n"] {
        refused(format!("name,cpu,memory\na,10,20\n{rest}"), &hundred(), "the value is missing");
    }

    let jobs = "JobID|cpu|memory|\n7_1|10|20|\n7_1.batch|10||\n7_1.extern|10||\n8+0|30|40|\n8+0.12|30|40|\n";
    check(jobs, &hundred(), "7_1:10/20 8+0:30/40", "3 rows (lines 3, 4, 6) of job steps");
    check("JobID,cpu,memory\n7.0,10,20\n8.0,30,40\n", &hundred(), "7.0:10/20 8.0:30/40", "may be job steps");
    check("name,cpu,memory\n7,10,20\n7.1,30,40\n", &hundred(), "7:10/20 7.1:30/40", "");
}

#[test]
fn a_spreadsheets_error_is_no_value() {
    let table = "name,cpu,memory,group\na,10,20,#REF!\nb,30,40,#REF!\nc,1,1,x\n";
    let apart = || hundred().apart_column("group");
    refused(table, &apart(), "line 2: `group`: `#REF!` is an error of the spreadsheet");
    check(
        table,
        &apart().missing(Missing::Skip),
        "c:1/1",
        "left out 2 rows (lines 2, 3) with a missing value",
    );
    let without_rule = read(table, &apart().missing(Missing::Zero));
    assert_eq!(vecpack::solve(&without_rule, Default::default()).unwrap().bin_count(), 1);

    check(table, &hundred().only_where("group", "x"), "c:1/1", "an error such as `#N/A` in 2 rows");
    // A row in which every lookup failed is no comment.
    refused(
        "name,cpu,memory\na,1,1\n#N/A,#N/A,#N/A\nb,1,1\n",
        &hundred(),
        "line 3: `cpu`: `#N/A` is not a number",
    );
}

#[test]
fn a_job_id_that_sacct_cut_off_is_judged_by_the_other_cells() {
    let cpus = options("NCPUS=100");
    let by_partition = "JobID|Partition|NCPUS\n1_10|a|1\n1_10+||1\n1_10+|a|2\n";
    check(by_partition, &cpus, "1_10:1 1_10+:2", "1 row (line 3) of job steps");
    let by_name = "JobID|JobName|NCPUS\n1_10|a|1\n1_10+|interacti+|1\n1_10+|python|2\n";
    check(by_name, &cpus, "1_10:1 1_10+:2", "kept 1 row (line 4) that may be job steps");
}

#[test]
fn a_pending_array_is_all_its_tasks() {
    let table = |tasks: &str| format!("JobID|NCPUS\n9_[{tasks}|1\n");
    for (tasks, count) in [("7]", 1), ("1-50]", 50), ("0-9%2]", 10), ("1,3,10-20:5]", 5), ("1-8:3%1]", 3)] {
        assert_eq!(read(table(tasks), &options("NCPUS=1")).instance().len(), count, "{tasks}");
    }
    assert_eq!(read(table("1-50]"), &options("NCPUS=1").count_column("")).instance().len(), 1);
    for tasks in ["1-5+", "1,3,...]", "9-1]", "1-9:0]"] {
        refused(table(tasks), &options("NCPUS=1"), "line 2: the tasks of the array");
    }
    refused(table("0-4000000000]"), &options("NCPUS=1"), "more than the limit");
}

#[test]
fn slurms_memory_for_each_cpu_or_node_is_multiplied() {
    let jobs = "JobID|AllocCPUS|ReqCPUS|NNodes|ReqMem\n1|4|3|1|2Gc\n2|0|3|1|500Mc\n3|8|8|2|1.5Gn\n4|8|8|2|7G\n5|1|1|1K|10Mn\n";
    check(jobs, &options("ReqMem=100G"), "1:8 2:1.5 3:3 4:7 5:10.24", "mixes");
    refused("JobID|ReqMem\n1|2Gn\n", &options("ReqMem=100G"), "line 2: `ReqMem`: `2Gn` is for each node");
}

#[test]
fn commas_in_numbers_are_never_misread_in_silence() {
    check("name\tcpu\na\t100m,200m\nb\t1,2,500m\n", &options("cpu=10"), "a:3 b:35", "lists were added up");
    check("name\tcpu\na\t1,2\n", &options("cpu=10"), "a:12", "if it is a list");
    check("name\tcpu\na\t1,2\n", &options("cpu=10").decimal_mark(DecimalMark::Point), "a:30", "");
    check("name\tcpu\na\t1,2\nb\t0,5\n", &options("cpu=10"), "a:12 b:5", "");
    check("name;cpu\na;1,2\n", &options("cpu=10"), "a:12", "");
    check("name  cpu\na     1,2\nb     1,500m\n", &options("cpu=10"), "a:30 b:15", "was read as a list");
    refused(
        "name\tcpu\na\t1,2\nb\t100m,200m\n",
        &options("cpu=10"),
        "line 2: `1,2` could be a list or a decimal",
    );
    for row in ["a,2,16,384,", "a,1,024,16,", "a,0,5,16Gi,"] {
        refused(
            format!("name,cpu,memory,notes\n{row}\n"),
            &options("cpu=9,memory=99Gi").unit("memory", "Mi").unwrap(),
            "line 2: 5 cells under a header of 4",
        );
    }
    check("name,cpu,memory,notes\na,10,20,x,\nb,30,40,,\n", &hundred(), A_AND_B, "");
}

#[test]
fn aligned_tables_are_read_by_position() {
    for table in [
        "NAME   CPU(cores)   MEMORY(bytes)   \na      10           20\nb      30           40\n",
        "NAME  RESTARTS      NOMINATED NODE  CPU  MEMORY\na     3 (5m ago)                    10   20\nb                   n1              30   40\n",
        "  Name  Account  CPU Memory      State\n------ -------- ---- ------ ----------\n     a            10     20  COMPLETED\n     b  physics   30     40    RUNNING\n",
        "name cpu memory\na 10 20\nb 30 40\n",
        "name  cpu  memory\na  10  20\nb 30 40\n\n2 pods were found\n",
        "Warning: a, b\n\nNAME  CPU  MEMORY\r\na     10   20\r\nb     30   40\r\n",
        "+------+-----+--------+\n| name | cpu | memory |\n+------+-----+--------+\n| a | 10 | 20 |\n| b | 30 | 40 |\n+------+-----+--------+\n",
    ] {
        assert_eq!(shares(&read(table, &hundred())), A_AND_B, "{table}");
    }
    let gap = "NAME        CPU   MEMORY\nweb 1       10\ndb                40\n";
    check(gap, &hundred().missing(Missing::Zero), "web 1:10/0 db:0/40", "counts as zero in 2 rows");
    refused(gap, &hundred(), "line 2: `memory`: the value is missing");
    refused(
        "name cpu memory\na 10\n",
        &hundred().missing(Missing::Zero),
        "line 2: this row of 2 words does not line up",
    );
    refused("NAME   CORES\na      1\n", &hundred(), "the columns are `NAME`, `CORES`");
}

#[test]
fn rows_are_chosen_by_conditions_and_by_what_they_lack() {
    let table =
        "VM,state,tier,cpu,memory,Qty\na,On,1,10,20,1\nb,idle,2.0,30,40,1\nc,off,1,,x,1\nd,on,3,<none>,5,2\n";
    let chosen = hundred().only_where("state", "on").only_where("State", "idle").except_where("tier", "3");
    check(table, &chosen, A_AND_B, "left out 2 rows by `state=on`, `State=idle`, `tier!=3`");
    check(table, &hundred().only_where("tier", "2"), "b:30/40", "left out 3 rows");
    let running = || hundred().except_where("state", "off");
    check(table, &running().missing(Missing::Skip), A_AND_B, "1 row (line 5) with a missing value");
    check(table, &running().missing(Missing::Zero), "a:10/20 b:30/40 d:0/5 d:0/5", "counts as zero");
    check(table, &chosen.except_where("state", "of"), A_AND_B, "no row has the value of `state!=of`");
    refused(
        table,
        &running(),
        "line 5: `cpu`: `<none>` is not a number; fill it in, or give `ReadOptions::missing",
    );
    refused(table, &hundred().missing(Missing::Zero), "line 4: `memory`: `x` is not a number");
    refused(table, &hundred().only_where("state", "up"), "no item is left by `state=up`");
    refused(table, &hundred().only_where("status", "on"), "line 1: there is no column `status`");

    let records = r#"[{"name": "a", "cpu": 10}, {"name": "b", "cpu": null, "memory": 40, "off": true}]"#;
    check(records, &hundred().missing(Missing::Zero), "a:10/0 b:0/40", "counts as zero");
    check(records, &options("cpu=100").except_where("off", "true"), "a:10", "left out 1 row");
    refused(records, &options("cpu=100,mem=100").missing(Missing::Zero), "there is no column `mem`");
}

#[test]
fn a_record_without_any_value_gets_a_note() {
    let records = "[{\"cpu\": 10},\n{\"cpu\": null},\n{\"cpu\": \"-\"},\n{\"cpu\": \"\"},\n{\"cpu\": 25}]";
    check(records, &options("cpu=100"), ":10 :25", "left out 3 rows (lines 2, 3, 4) without any value");
    refused("[{\"cpu\": 10},\n{}]", &options("cpu=100"), "line 2: there is no column `cpu`, nor any other");
}

#[test]
fn a_capacity_of_zero_holds_what_needs_none() {
    check("name,gpu,cpu\na,0,1\n", &options("gpu=0,cpu=4"), "a:25", "a bin has none of `gpu`");
    refused("name,gpu,cpu\na,0.5,1\n", &options("gpu=0,cpu=4"), "needs 0.5 of `gpu` (capacity 0)");
    assert!("gpu=0".parse::<vecpack::formats::Capacities>().is_err());
}

proptest! {
    #![proptest_config(crate::strategies::seeded(200))]

    /// Small numbers, so that items often equal sums by chance.
    #[test]
    fn totals_at_any_depth_change_no_item(
        groups in prop::collection::vec(prop::collection::vec((1..4_u32, 1..4_u32), 1..4), 2..5),
        (on_top, has_grand_total) in any::<(bool, bool)>(),
        label in prop::sample::select(vec!["Subtotal", "Team total", "Summe", "小计"]),
    ) {
        let total = |label: &str, items: &[(u32, u32)]| {
            format!("{label},{},{}\n", items.iter().map(|it| it.0).sum::<u32>(), items.iter().map(|it| it.1).sum::<u32>())
        };
        let with = |rows: String, total: String| if on_top { total + &rows } else { rows + &total };
        let rows = |items: &[(u32, u32)]| items.iter().map(|(cpu, memory)| format!("vm,{cpu},{memory}\n")).collect::<String>();
        let mut body: String = groups.iter().map(|items| with(rows(items), total(label, items))).collect();
        if has_grand_total || groups.iter().all(|items| items.len() == 1) {
            body = with(body, total("Total", &groups.concat()));
        }
        let items = |body: String| shares(&read(format!("name,cpu,memory\n{body}"), &hundred()));
        prop_assert_eq!(items(body), items(rows(&groups.concat())));
    }
}
