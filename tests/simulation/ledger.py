"""What each maker should have waiting, from the figures that people gave."""

from dataclasses import dataclass


@dataclass
class Figure:
    maker: str
    counts: dict
    adds: bool
    stands: bool = True


class Ledger:
    def __init__(self):
        self._figures = []
        self._ticks = {}

    def report(self, maker, counts, adds):
        self._figures.append(Figure(maker, counts, adds))
        return self._figures[-1]

    def follow(self, visits):
        """Notes ticks that came or went. Whether anyone asked for them is checked elsewhere."""
        for visit in visits:
            taken = {item: -count for item, count in visit.collected.items()}
            known = self._ticks.get(visit.id)
            if known and known.counts != taken:
                self._ticks.pop(visit.id).stands = False
            if taken and visit.id not in self._ticks:
                self._ticks[visit.id] = self.report(visit.maker, taken, adds=True)

    def waiting(self, maker):
        stock = {}
        for figure in self._figures:
            if figure.maker == maker and figure.stands:
                for item, count in figure.counts.items():
                    stock[item] = max(0, count + (stock.get(item, 0) if figure.adds else 0))
        return {item: count for item, count in stock.items() if count}
