#!/usr/bin/env python3
"""A persistent program for vecpack: first fit, with the items sorted by a power of their demands, and some noise."""

import json
import random
import sys


def pack(capacities: list[int], items: list[list[int]], power: float, seed: int) -> list[list[int]]:
    noise = random.Random(seed)
    weights = [sum(demand**power for demand in item) * noise.uniform(0.95, 1.05) for item in items]
    bins: list[list[int]] = []
    rooms: list[list[int]] = []
    for position in sorted(range(len(items)), key=lambda position: -weights[position]):
        left = ([room - demand for room, demand in zip(own, items[position])] for own in [*rooms, capacities])
        first, room = next((number, room) for number, room in enumerate(left) if min(room) >= 0)
        if first == len(bins):
            bins.append([])
            rooms.append(capacities)
        bins[first].append(position)
        rooms[first] = room
    return bins


run = {}
for line in sys.stdin:
    run.update(json.loads(line))  # the instance is sent only when it changes
    answer = pack(run["capacities"], run["items"], run["parameters"]["power"], run["seed"])
    print(json.dumps({"id": run["id"], "bins": answer}), flush=True)
