"""The labs of the course. Make one as the last line of a notebook cell to show it."""

from moo_teach.labs.certify.aids import AidsLab, CutLab
from moo_teach.labs.certify.audit import AuditLab
from moo_teach.labs.certify.boxes import BoxesLab
from moo_teach.labs.certify.regions import RegionsLab
from moo_teach.labs.choosing.hypervolume import HypervolumeLab
from moo_teach.labs.choosing.parallel import ParallelLab
from moo_teach.labs.choosing.rules import AspirationLab, LimitLab, WeightsLab
from moo_teach.labs.constraints.island import IslandLab, LandBoxesLab
from moo_teach.labs.constraints.lake import BalanceLab, BoundaryLab
from moo_teach.labs.constraints.penalty import PenaltyLab
from moo_teach.labs.convex.chords import ChordLab
from moo_teach.labs.convex.polygon import PolygonLab, SupportLab, WeakLab
from moo_teach.labs.convex.sandwich import ClosingLab, SandwichLab
from moo_teach.labs.cpos.accuracy import AccuracyLab
from moo_teach.labs.cpos.compare import CompareLab
from moo_teach.labs.cpos.degree import DegreeLab, RivalsLab
from moo_teach.labs.cpos.family import FamilyLab
from moo_teach.labs.cpos.game import BoardLab
from moo_teach.labs.cpos.operators import MergeLab, MutationLab, SplitLab, VanishLab, VariationLab
from moo_teach.labs.cpos.population import PopulationLab
from moo_teach.labs.cpos.run import RunLab
from moo_teach.labs.cpos.tour import TourLab
from moo_teach.labs.grid.cost import CostLab
from moo_teach.labs.grid.covering import CoveringLab
from moo_teach.labs.grid.luck import LuckLab
from moo_teach.labs.grid.pieces import BandLab, CornerLab, FenceLab, RoadLab, SquareLab, SupposeLab
from moo_teach.labs.grid.pipeline import PipelineLab
from moo_teach.labs.grid.proof import ProofLab
from moo_teach.labs.grid.walkthrough import CheatLab, ProofStepsLab
from moo_teach.labs.lipschitz.bracket import BracketLab
from moo_teach.labs.lipschitz.cone import ConeLab
from moo_teach.labs.lipschitz.dual_norm import DualNormLab
from moo_teach.labs.lipschitz.spike import SpikeLab
from moo_teach.labs.nsga.cart import CartLab
from moo_teach.labs.nsga.generation import GenerationLab
from moo_teach.labs.nsga.hypotheses import FloorLab, ForgetLab
from moo_teach.labs.nsga.sorting import CrowdLab, RankLab
from moo_teach.labs.nsga.switches import SwitchLab
from moo_teach.labs.search.archive import ArchiveLab
from moo_teach.labs.search.breeding import BreedLab
from moo_teach.labs.search.derivation import OneStarLab, ReadOffLab, StackLab
from moo_teach.labs.search.draws import DrawsLab
from moo_teach.labs.search.game import SearchLab
from moo_teach.labs.search.genetic import GeneticLab
from moo_teach.labs.search.mutation_cost import MutationCostLab
from moo_teach.labs.search.paper import paper_figures, print_paper_table
from moo_teach.labs.search.pile import PileLab, PromiseLab
from moo_teach.labs.search.race import RaceLab
from moo_teach.labs.search.stopping import StoppingLab
from moo_teach.labs.search.well import WellLab
from moo_teach.labs.source import source
from moo_teach.labs.tradeoffs.dominance import DominanceLab
from moo_teach.labs.tradeoffs.trip import TripLab
from moo_teach.labs.tradeoffs.weighted_sum import WeightedSumLab
from moo_teach.labs.workbench.lab import Workbench

__all__ = [
    "RankLab", "CrowdLab", "GenerationLab", "SwitchLab", "FloorLab", "ForgetLab", "CartLab",
    "PolygonLab", "SupportLab", "WeakLab", "ChordLab", "SandwichLab", "ClosingLab",
    "RoadLab", "CornerLab", "FenceLab", "BandLab", "SquareLab", "SupposeLab",
    "SearchLab", "OneStarLab", "StackLab", "ReadOffLab", "BreedLab", "WellLab",
    "AidsLab", "AspirationLab", "BalanceLab", "BoundaryLab", "CutLab", "HypervolumeLab", "IslandLab",
    "LandBoxesLab", "LimitLab", "ParallelLab", "PenaltyLab", "RegionsLab", "WeightsLab",
    "ArchiveLab", "AuditLab", "BoxesLab", "BracketLab", "CompareLab", "ConeLab", "CostLab", "CoveringLab",
    "DegreeLab", "DominanceLab", "DualNormLab", "GeneticLab", "MergeLab", "MutationCostLab", "PipelineLab",
    "ProofLab", "RunLab", "SpikeLab", "SplitLab", "StoppingLab", "VanishLab", "VariationLab",
    "CheatLab", "DrawsLab", "LuckLab", "PileLab", "PromiseLab", "ProofStepsLab", "RaceLab", "TripLab",
    "WeightedSumLab", "Workbench", "paper_figures", "print_paper_table", "source",
    "AccuracyLab", "FamilyLab", "MutationLab", "PopulationLab", "RivalsLab", "BoardLab", "TourLab",
]  # fmt: skip
