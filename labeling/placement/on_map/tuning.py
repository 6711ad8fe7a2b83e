"""The numbers that steer the choice of labels on the map. Costs are in the unit of `Candidates.cost`."""

from dataclasses import dataclass

from solvers.kernels.graphs.chains import ChainTuning

CHAINS = ChainTuning(links_to_fill=1200, links_to_improve=500, longest=100, passes=12, idle_passes=8)


@dataclass(frozen=True)
class Counts:
    """How many labels a page is expected to take."""

    packed: float = 2.5
    """A map is packed if it is asked for so many times the calm count."""
    first: float = 0.75
    """The share of the calm count that a distribution map balances, before it fills the gaps between those names."""
    most_selected: int = 500
    """A selection of more places has no hope of fitting."""


@dataclass(frozen=True)
class Costs:
    """What a cartographer would hold against a candidate. The best position beside a marker costs nothing."""

    inside_area: float = -3.0
    second_wrapping: float = 0.4
    awkward_wrapping: float = 1.6
    """In addition. Together they cost more than to lie on a river, and less than a leader."""
    leader: float = 1.6
    leader_em: float = 0.45
    level_leader: float = 0.3
    """A level leader could be taken for a dash."""
    leader_to_arrow: float = 20
    leftward_leader: float = 0.1
    unmoved: float = -2.5
    """For the position that the label had a moment ago."""
    off_drop: float = 50.0
    """For a label that does not stand where the user dropped it."""
    off_drop_em: float = 5.0
    doubt: float = 2.6
    """For another marker that is as near to a label as its own."""
    doubt_with_leader: float = 0.4
    """The share of the doubt that a leader leaves."""
    doubt_range: tuple[float, float] = (0.5, 1.4)
    """The ems from the box within which the doubt is whole, and at which it ends."""
    brushing: float = 3.0
    """For each marker that a leader passes within `brushing_range` ems."""
    brushing_range: float = 0.5
    on_route: float = 4.0
    on_border: tuple[tuple[float, ...], tuple[float, ...]] = ((0, 0.8, 5), (0, 1.2, 3.6))
    """The ems of border that a box hides, and their costs."""
    on_shore: tuple[tuple[float, ...], tuple[float, ...]] = ((0, 0.8, 6), (0, 0.4, 1.4))
    on_river: tuple[tuple[float, ...], tuple[float, ...]] = ((0, 0.8, 5), (0, 0.8, 1.5))
    """The same for the shore and for a river. Each costs less than a leader."""
    by_town: tuple[tuple[float, ...], tuple[float, ...]] = ((0.2, 0.3, 0.8), (4.0, 1.0, 0))
    """The ems from a box to the room of a town's name, and the cost there. The first towns' count for more."""
    by_frame: tuple[tuple[float, ...], tuple[float, ...]] = ((-0.2, 0, 0.7), (5, 2.0, 0))
    """The ems from a box to a frame or an inset's outline, and the cost there."""
    across_border: float = 2.0
    across_shore: float = 0.7
    seaward_from: float = 100
    """The meters to a pixel from which the names of coastal places stand in the sea."""
    on_drawn_line: float = 5.0
    on_drawn_marker: float = 8.0
    """For a box over any marker of the `Artwork`."""
    drawn_doubt_range: tuple[float, float] = (0.15, 0.7)
    """As `doubt_range`, but from the rim of such a marker."""
    on_symbol: float = 8.0
    """For each symbol of a shared name under the box."""
    on_dot: float = 0.45
    """For each unlabeled place under the box, up to `on_dots` in all."""
    on_dots: float = 2.4
    on_solid_dots: tuple[tuple[int, int], tuple[float, float]] = ((500, 6000), (3.0, 1.5))
    """On a distribution map of so many places, times the root of the number of dots under the box."""
    leader_among_dots: float = 1.0
    few_dots: tuple[int, int] = (150, 500)
    """With more dots in view than the first number each matters less, and from the second not at all."""
    discount: float = 0.004
    """The share of its weight that a candidate loses for each unit of cost. It is small, so importance comes first."""


@dataclass(frozen=True)
class Worth:
    """What a label is worth while the graph grows."""

    pin: float = 1e6
    required: float = 300.0
    first_of_category: float = 200.0
    """A category should not vanish so that two other labels fit."""
    selected: float = 70.0
    shown: float = 600.0
    """Added for a label that was on the map a moment ago."""
    first_in_order: float = 2.0
    """The first place of the selection is worth so many times as much as the last."""


@dataclass(frozen=True)
class Growth:
    """How the graph grows. The time of a round rises with the square of `places` times `each`."""

    places: int = 45
    """The places that get leaders in one round."""
    unlabeled: int = 36
    """The most of those that have no label. The others are in their way."""
    each: int = 8
    """The new candidates of each of those places."""
    each_if_scarce: int = 12
    """In place of `each`, where few places could stand in."""
    rounds: int = 5
    """For a map with a stated count. A calm one gets a round for each tier of leaders."""
    most_rounds: int = 8
    """For required places, and if no more than `nearly_all` places of a calm map lack a label."""
    nearly_all: int = 5
    most_in_the_way: int = 5
    """A candidate that meets more labels is hopeless."""
    marker_in_the_way: int = 3
    """A marker cannot move, so it counts as so many further labels."""
    cost_of_a_move: float = 3.0
    """For each label that would have to make way."""
    cost_amid_markers: float = 8.0
    """Adjacent positions that cost more have many conflicts, so a place gets only `each_amid_markers` of them."""
    each_amid_markers: int = 3
    tries_in_columns: int = 3
    steady_share: float = 0.6
    """If this share of the selection was shown a moment ago, the view has only been panned."""
    chains: ChainTuning = CHAINS


@dataclass(frozen=True)
class Reserve:
    """The places that may stand in for selected ones."""

    places: int = 3
    """For each selected one."""
    candidates: int = 6
    cost: float = 2.0
    """It is like that of a short leader, so that labels do not leave a crowd for the outskirts."""
    scarce: float = 1.7
    """With no more places in view for each selected one, few could stand in."""


@dataclass(frozen=True)
class Crowd:
    """What a packed map sends to the solver."""

    cell: tuple[float, float] = (6.0, 3.0)
    """The ems of a cell with room for about two labels."""
    most_in_cell: int = 12
    pairs: float = 0.8
    """The pairs of places that share a cell, for each square em of the frame."""
    most_pairs: int = 20_000
    firsts: int = 20
    """So many places of each category are always sent, since balance rests on every place of a rare one."""
    overhead: int = 6
    """The room that a label takes beyond its letters, in characters."""
    leaders: int = 4200
    further_leaders: int = 800
    """In place of `leaders`, if all places were selected and have had their rounds."""
    leaders_each: tuple[int, int] = (3, 44)
    """The fewest and the most for one place."""
    slack: float = 0.5
    """A box that covers so few markers needs no leader, and a leader's box may cover so many more."""


COUNTS, COSTS, WORTH, GROWTH, RESERVE, CROWD = Counts(), Costs(), Worth(), Growth(), Reserve(), Crowd()
