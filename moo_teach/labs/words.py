"""Text that moves in a picture. Drawing its letters is the slowest part of a frame, so that is done once."""

from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform

from moo_teach.arrays import Array

MARGIN = 4  # pixels, for strokes that reach beyond the text's box
MOST_STAMPS = 32


class Words(Text):
    def __init__(self, **style: Any) -> None:
        super().__init__(parse_math=False, clip_on=False, **style)
        self.stamps: dict[Any, Array] = {}

    def draw(self, renderer: Any) -> None:
        decorated = (
            self.get_bbox_patch() or self.get_path_effects() or self.get_rotation() or self.get_clip_on()
        )
        if decorated or "\n" in self.get_text() or not isinstance(renderer, RendererAgg):
            return super().draw(renderer)
        box = self.get_window_extent(renderer)
        if not (self.get_visible() and self.get_text() and box.overlaps(renderer.bbox)):
            return
        colour = to_rgba(self.get_color(), self.get_alpha())
        if (
            key := (self.get_text(), hash(self.get_fontproperties()), colour, renderer.dpi)
        ) not in self.stamps:
            if len(self.stamps) == MOST_STAMPS:
                self.stamps.clear()
            blank = RendererAgg(int(box.width) + 2 * MARGIN, int(box.height) + 2 * MARGIN, renderer.dpi)
            copy = Text(MARGIN, MARGIN, key[0], color=colour, fontproperties=self.get_fontproperties())
            copy.set(figure=self.figure, transform=IdentityTransform(), va="bottom", parse_math=False)
            copy.draw(blank)
            self.stamps[key] = np.array(blank.buffer_rgba())[::-1].copy()
        renderer.draw_image(
            renderer.new_gc(), round(box.x0) - MARGIN, round(box.y0) - MARGIN, self.stamps[key]
        )
