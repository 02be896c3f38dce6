"""Learns which files an infostation should cache, with a multi-armed bandit. docs/python.md explains it."""

import math
from collections import Counter
from statistics import mean
from typing import Optional

import twohop

FILES = 60
SIZE = 16_000
ROOM = 10
EPISODES = 36
SCENARIO = {
    "duration": "2 min",
    "road": {"length": "600 m"},
    "traffic": {"rate": 0.5},
    "radio": {"range": "300 m", "packetRate": 10},
    "content": {"files": {"count": FILES, "size": SIZE, "zipf": 0.8}, "requests": {"rate": "6/min"}},
    "infostations": {"at": [300], "cache": {"size": ROOM * SIZE, "policy": "lru"}, "backhaul": {"bitRate": "10 Mb/s"}},
}


class Bandit:
    """Each file is an arm. Its reward is its share of an episode's requests, which is seen only if it was chosen."""

    def __init__(self) -> None:
        self.rewards: dict[int, list[float]] = {file: [] for file in range(FILES)}
        self.chosen: set[int] = set()
        self.requests: Counter[int] = Counter()

    def choose(self, exploration: float) -> None:
        """Chooses the files with the highest upper confidence bounds, as the algorithm UCB1 does."""
        pulls = sum(len(rewards) for rewards in self.rewards.values())

        def bound(file: int) -> float:
            rewards = self.rewards[file]
            return mean(rewards) + exploration * math.sqrt(math.log(pulls) / len(rewards)) if rewards else math.inf

        self.chosen = set(sorted(self.rewards, key=bound)[-ROOM:])
        self.requests.clear()

    def learn(self) -> None:
        for file in self.chosen:
            self.rewards[file].append(self.requests[file] / sum(self.requests.values()))


# This object lives on from one episode to the next. The nodes' own objects do not.
bandit = Bandit()


class Station:
    def __init__(self, node: twohop.Node) -> None:
        assert node.cache is not None
        self.cache = node.cache

    def on_request(self, file: twohop.File, request: twohop.Request) -> None:
        bandit.requests[file.number] += 1

    def evict(self, arriving: twohop.File) -> Optional[twohop.File]:
        """A file that was not chosen is not admitted. One that was chosen replaces one that was not."""
        if arriving.number not in bandit.chosen:
            return arriving
        return next(file for file in self.cache.files if file.number not in bandit.chosen)


def hit_ratio(seed: int, infostation: Optional[type] = None) -> float:
    """Without a class for the infostation, the scenario's own policy decides, which is LRU."""
    result = twohop.emulate(SCENARIO, vehicle=twohop.Downloader, infostation=infostation, seed=seed, payload=False)
    return float(result.summary["cache"]["hitRatio"])


def show(label: str, ratios: list[float]) -> None:
    print(f"{label:<18}{mean(ratios):.3f}  {'#' * round(100 * mean(ratios))}")


print("Hit ratio while learning")
recent = []
for episode in range(1, EPISODES + 1):
    bandit.choose(exploration=0.01)
    recent.append(hit_ratio(episode, Station))
    bandit.learn()
    if episode % 3 == 0:
        show(f"episodes {episode - 2} to {episode}", recent[-3:])

print("Hit ratio on ten new seeds")
bandit.choose(exploration=0)
show("the bandit", [hit_ratio(seed, Station) for seed in range(1001, 1011)])
show("LRU", [hit_ratio(seed) for seed in range(1001, 1011)])
