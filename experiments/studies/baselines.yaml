# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: The classic heuristics
description: >
  A second replication, of the heuristics that Mommessin, Erlebach and Shakhlevich classify, on the “New” instances of
  their benchmark. The published runs shuffled the items, and so do ours where the order of the file would decide more
  than ties. Where a published multi-bin search found nothing, it counts with the bins of first fit, as ours does.
  The paper's five algorithms run beside them, each in one configuration of the paper's grid.
note: The instances are the “New” ones of the Vectorpack benchmark.
takes: 30 s

seed: 1

sources:
  vectorpack:
    git: https://github.com/Vectorpack/experiments_vector_paper.git
    commit: 09a07d92dab1a134de38f0a0e661c5eab512dd9e
    take:
      data/New_instances.tar.gz: New
      data/Panigrahy_instances.tar.gz: Panigrahy
      data/Triplet_instances.tar.gz: Triplet
      results_data/New_summary_known.csv: .
      results_data/Panigrahy_summary_known.csv: .
      results_data/Triplet_summary_known.csv: .

instances:
  - files: { folder: vectorpack/New, paths: "*_[0-9].vbp" }

algorithms:
  # Item-centric.
  FF: item-centric:fit=first,order=given,ties=random
  BF-L1-Unit: item-centric:fit=best,order=given,measure=l1,weights=unit,ties=random
  WF-L1-Unit: item-centric:fit=worst,order=given,measure=l1,weights=unit,ties=random
  FFD-L1-Unit: item-centric:fit=first,measure=l1,weights=unit
  FFD-L1-Avg: item-centric:fit=first,measure=l1,weights=avg
  FFD-L2-Avg: item-centric:fit=first,measure=l2,weights=avg
  FFD-Linf-Expo: item-centric:fit=first,measure=linf,weights=expo
  FFD-L1-ReciprocAvg: item-centric:fit=first,measure=l1,weights=reciprocal
  FFD-L1-Avg-Dyn: item-centric:fit=first,measure=l1,weights=avg-dyn
  FFD-L2-Avg-Dyn: item-centric:fit=first,measure=l2,weights=avg-dyn
  FFD-L2-UtilRatio: item-centric:fit=first,measure=l2,weights=utilisation
  BFD-T1-L1-Avg-Dyn: item-centric:fit=best,measure=l1,weights=avg-dyn
  BFD-T1-L2-Expo-Dyn: item-centric:fit=best,measure=l2,weights=expo-dyn
  WFD-T1-L2-Avg: item-centric:fit=worst,measure=l2,weights=avg
  WFD-T1-L1-Avg-Dyn: item-centric:fit=worst,measure=l1,weights=avg-dyn

  # Bin-centric.
  BCS-DP1-Unit: bin-centric:score=dp1,weights=unit
  BCS-DP1-Avg: bin-centric:score=dp1,weights=avg
  BCS-DP1-Avg-Dyn: bin-centric:score=dp1,weights=avg-dyn
  BCS-DP1-Expo-Dyn: bin-centric:score=dp1,weights=expo-dyn
  BCS-DP1-UtilRatio: bin-centric:score=dp1,weights=utilisation
  BCS-DP2-Avg: bin-centric:score=dp2,weights=avg
  BCS-L2Norm-Unit: bin-centric:score=l2norm,weights=unit
  BCS-L2Norm-Avg-Dyn: bin-centric:score=l2norm,weights=avg-dyn
  BCS-L2Norm-ReciprocAvg: bin-centric:score=l2norm,weights=reciprocal
  BCS-TFMin-Unit: bin-centric:score=tfmin,weights=unit

  # Multi-bin.
  WFDm-BS-L1-Avg-Dyn: multi-bin:fill=wfd-l1,weights=avg-dyn,ties=random
  WFDm-BS-L2-UtilRatio: multi-bin:fill=wfd-l2,weights=utilisation,ties=random
  Pairing-BS-DP1-Avg: multi-bin:fill=pairing-dp1,weights=avg,ties=random
  Pairing-BS-DP2-Unit: multi-bin:fill=pairing-dp2,weights=unit,ties=random
  Pairing-BS-DP2-Expo-Dyn: multi-bin:fill=pairing-dp2,weights=expo-dyn,ties=random

  # One of each kind whose published results do not follow its definition.
  BFD-T1-Linf-Expo: item-centric:fit=best,measure=linf,weights=expo
  WFDm-BS-L1-Unit: multi-bin:fill=wfd-l1,weights=unit,ties=random
  BCS-TFSum-Unit: bin-centric:score=tfsum,weights=unit
  Pairing-BS-DP2-Avg-Dyn: multi-bin:fill=pairing-dp2,weights=avg-dyn,ties=random
  BFD-T1-L1-UtilRatio: item-centric:fit=best,measure=l1,weights=utilisation

  # The paper's.
  FFDRatio: { algorithm: ffd-ratio, runs: 100 }
  FFDVal: { algorithm: ffd-val, runs: 100 }
  FFDGroups: { algorithm: ffd-groups, runs: 100 }
  FFDBox: { algorithm: ffd-box, runs: 100 }
  FFDBG: { algorithm: ffd-bg, runs: 100 }

categories:
  ffd: FFD-L1-Unit
  geometric: [BCS-DP1-Unit, BCS-L2Norm-Unit]
  new: [FFDRatio, FFDVal, FFDGroups, FFDBox, FFDBG]

tables:
  baselines-totals:
    kind: published_totals
    caption: The classic heuristics beside their published totals
    published: vectorpack-totals.csv
    rows:
      [FF, BF-L1-Unit, WF-L1-Unit, FFD-L1-Unit, FFD-L1-Avg, FFD-L2-Avg, FFD-Linf-Expo, FFD-L1-ReciprocAvg,
       FFD-L1-Avg-Dyn, FFD-L2-Avg-Dyn, FFD-L2-UtilRatio, BFD-T1-L1-Avg-Dyn, BFD-T1-L2-Expo-Dyn, WFD-T1-L2-Avg,
       WFD-T1-L1-Avg-Dyn, BCS-DP1-Unit, BCS-DP1-Avg, BCS-DP1-Avg-Dyn, BCS-DP1-Expo-Dyn, BCS-DP1-UtilRatio,
       BCS-DP2-Avg, BCS-L2Norm-Unit, BCS-L2Norm-Avg-Dyn, BCS-L2Norm-ReciprocAvg, BCS-TFMin-Unit,
       WFDm-BS-L1-Avg-Dyn, WFDm-BS-L2-UtilRatio, Pairing-BS-DP1-Avg, Pairing-BS-DP2-Unit,
       Pairing-BS-DP2-Expo-Dyn]
  baselines-exceptions:
    kind: published_totals
    caption: Classic heuristics whose published totals we do not match
    note: >-
      We chose one variant of each kind that differs, after comparing all. We follow the definitions, and the published
      results appear to rest on these details. With static weights, BFD and WFDm act much as first fit does: for the
      two variants here, the published bins equal those of the matching FFD on 994 and on 1,043 instances.
      TFSum passes over an item that needs nothing of a resource which is used up, where we count that term as 0.
      Pairing with dynamic weights scores a bin anew only when it gets an item, and keeps the older scores of the others.
      BFD and WFD with UtilRatio leave out the division by the room. We inferred the first and the third from the
      published results, and the other two from Vectorpack's packings of small instances. We have not consulted its authors.
    published: vectorpack-totals.csv
    rows:
      [BFD-T1-Linf-Expo, WFDm-BS-L1-Unit, BCS-TFSum-Unit, Pairing-BS-DP2-Avg-Dyn, BFD-T1-L1-UtilRatio]

figures:
  baselines-ranks:
    kind: critical_difference
    caption: The paper's five algorithms among the classic heuristics, by the mean of one run
