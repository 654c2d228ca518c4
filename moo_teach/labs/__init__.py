"""The labs of the course. Make one as the last line of a notebook cell to show it."""

from moo_teach.labs.archive import ArchiveLab
from moo_teach.labs.audit import AuditLab
from moo_teach.labs.boxes import BoxesLab
from moo_teach.labs.bracket import BracketLab
from moo_teach.labs.cone import ConeLab
from moo_teach.labs.cost import CostLab
from moo_teach.labs.covering import CoveringLab
from moo_teach.labs.cpos_compare import CompareLab
from moo_teach.labs.cpos_run import RunLab
from moo_teach.labs.degree import DegreeLab
from moo_teach.labs.dominance import DominanceLab
from moo_teach.labs.dual_norm import DualNormLab
from moo_teach.labs.genetic import GeneticLab
from moo_teach.labs.mutation_cost import MutationCostLab
from moo_teach.labs.operators import MergeLab, SplitLab, VanishLab, VariationLab
from moo_teach.labs.paper import paper_figures, print_paper_table
from moo_teach.labs.pipeline import PipelineLab
from moo_teach.labs.proof import ProofLab
from moo_teach.labs.source import source
from moo_teach.labs.spike import SpikeLab
from moo_teach.labs.stopping import StoppingLab
from moo_teach.labs.weighted_sum import WeightedSumLab
from moo_teach.labs.workbench import Workbench

__all__ = [
    "ArchiveLab", "AuditLab", "BoxesLab", "BracketLab", "CompareLab", "ConeLab", "CostLab", "CoveringLab",
    "DegreeLab", "DominanceLab", "DualNormLab", "GeneticLab", "MergeLab", "MutationCostLab", "PipelineLab",
    "ProofLab", "RunLab", "SpikeLab", "SplitLab", "StoppingLab", "VanishLab", "VariationLab",
    "WeightedSumLab", "Workbench", "paper_figures", "print_paper_table", "source",
]  # fmt: skip
