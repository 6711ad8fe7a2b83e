"""Each method in plain words: what it aims at, and where it comes from."""

from typing import NamedTuple


class Description(NamedTuple):
    title: str
    aim: str
    origin: str
    """The paper is that of Bhore, Haunert, Klute, Li and Nöllenburg."""
    caveat: str = ""
    """What to know when its result stands beside the others'."""

    def __str__(self) -> str:
        return f"{self.aim} {self.origin}"


DESCRIPTIONS = {
    "fair": Description(
        "Fair mix",
        "Each category's leading places, then as even a mix as fits, then the most importance.",
        "This project's extension of the paper's problem.",
    ),
    "balanced": Description(
        "Strictly balanced",
        "The same count in every category, then its leading places, then the most importance.",
        "The paper's problem f-BIS, with weights added.",
    ),
    "colorful": Description(
        "Most categories",
        "One label each for as many categories as possible.",
        "The paper's problem 1-MCIS, solved exactly.",
    ),
    "dp": Description(
        "Dynamic program",
        "The same count in every category, whatever the importance.",
        "The paper's algorithm for few categories.",
        "Ignores importance.",
    ),
    "vertex-cover": Description(
        "Vertex cover",
        "The aim of balanced, by trying every subset of the labels that clash.",
        "The paper's algorithm for few conflicts.",
    ),
    "greedy": Description(
        "Greedy sweep",
        "One label each for at least half of the categories that could have one.",
        "Spieksma's sweep, from job interval scheduling.",
    ),
    "dominating": Description(
        "Representatives",
        "No labels, but equally few places of each category that stand for all others.",
        "The paper's problem f-BDS, solved as an integer program.",
        "Representatives, not labels.",
    ),
    "max-weight": Description(
        "Category-blind optimum",
        "The most importance, whatever the categories.",
        "The classic model of map labeling.",
    ),
    "priority": Description(
        "Category-blind priority",
        "The most important places first, while they fit.",
        "The usual rule of thumb, with no guarantee.",
    ),
}
