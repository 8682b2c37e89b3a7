# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: Search on Caprara and Toth's instances
description: >
  The two-dimensional instances of Caprara and Toth, from a copy in github.com/kyurikimgit/thesis, with
  the optima that Brandão's thesis reports. Search was tuned on numbers 1 to 5 of each group.
  Numbers 6 to 10 are held out, and serve only for evaluation.
note: The instances are Caprara and Toth's.
takes: 20 s

seed: 1
bound_effort: 1000

sources:
  caprara-toth:
    git: https://github.com/kyurikimgit/thesis.git
    commit: e5e438adc0ff961a516b4eaf4609919621960bdc
    take: { Benchmarks/CT01: . }

# A file is named like CL_4_100_7.vbp: class, items, number. The repository also holds a stray copy of one.
instances:
  - files: { folder: caprara-toth, paths: "CL_1_*.vbp", except: "*_copy.vbp", class: class1 }
  - files: { folder: caprara-toth, paths: "CL_2_*.vbp", except: "*_copy.vbp", class: class2 }
  - files: { folder: caprara-toth, paths: "CL_3_*.vbp", except: "*_copy.vbp", class: class3 }
  - files: { folder: caprara-toth, paths: "CL_4_*.vbp", except: "*_copy.vbp", class: class4 }
  - files: { folder: caprara-toth, paths: "CL_5_*.vbp", except: "*_copy.vbp", class: class5 }
  - files: { folder: caprara-toth, paths: "CL_6_*.vbp", except: "*_copy.vbp", class: class6 }
  - files: { folder: caprara-toth, paths: "CL_7_*.vbp", except: "*_copy.vbp", class: class7 }
  - files: { folder: caprara-toth, paths: "CL_8_*.vbp", except: "*_copy.vbp", class: class8 }
  - files: { folder: caprara-toth, paths: "CL_9_*.vbp", except: "*_copy.vbp", class: class9 }
  - files: { folder: caprara-toth, paths: "CL_10_*.vbp", except: "*_copy.vbp", class: class10 }

references:
  - { path: ../../data/published/caprara-toth-optima.csv, name: instance, optimum: optimum }

algorithms:
  FFD: ffd
  quick: quick
  search: search

tables:
  caprara-toth-tuning:
    kind: bounds
    caption: Search on Caprara and Toth's instances, numbers 1 to 5 (used in tuning)
    instances: "*_[1-5]"
    by: class
    rows: search
  caprara-toth-held-out:
    kind: bounds
    caption: Search on Caprara and Toth's instances, numbers 6 to 10 (held out)
    instances: "*_{6,7,8,9,10}"
    by: class
    rows: search
