"""What all labs share: controls, a picture with handles, a sentence, and perhaps a guess."""

import html
from collections.abc import Hashable, Mapping
from functools import partial
from typing import Any, ClassVar

import ipywidgets as w
import numpy as np
from matplotlib.axes import Axes

from moo_teach.errors import MooTeachError
from moo_teach.labs import controls, handles, saved, typed
from moo_teach.labs.canvas import Canvas
from moo_teach.labs.guess import Guess, Number, Place
from moo_teach.labs.scores import BestScores
from moo_teach.labs.screen import Event, Screen, from_browser
from moo_teach.labs.updates import DRAWING, UNFINISHED, Updater, Values
from moo_teach.plots import BLACK, PURPLE

__all__ = ["Lab", "Values"]

CAPTION_HEIGHT = 66  # pixels for three lines, so that the page does not jump as the sentence changes


class Lab(Updater):
    """A picture with controls above it, and a sentence under it that says what it shows.

    A subclass supplies `make_controls`, `backdrop` and `draw`, and perhaps the other hooks. A frame is
    drawn inside the control's callback. The browser holds back a control's next value until that returns,
    and then sends only the newest, so a fast drag leaves no backlog.

    Attributes
    ----------
    controls : dict of str to widget
        The controls, by name.
    sentence : str
        What the picture shows, in words.
    prediction : Guess or None
        The lab's question.
    predicted, revealed : bool
        Whether the reader has committed to a guess, and whether they have been given the answer.

    Examples
    --------
    >>> class SlopeLab(Lab):
    ...     def make_controls(self):
    ...         return {"k": controls.slider("slope", 0, 2, 0.1, 1)}
    ...     def backdrop(self, v):
    ...         self.ax = self.canvas.figure.subplots()
    ...     def draw(self, v):
    ...         self.canvas.line(self.ax, "line", [0, 1], [0, v.k])
    ...         return f"The line rises by {v.k:g}."
    >>> SlopeLab()
    SlopeLab: The line rises by 1.
    """

    height: ClassVar[float] = 3.4  # inches, of a picture that is 8.8 wide
    playable: ClassVar[str] = ""  # the slider that gets play buttons
    pace: ClassVar[int] = 200  # milliseconds for each step of Play

    # What a subclass supplies.

    def make_controls(self) -> controls.Controls:
        """The controls, by name."""
        raise NotImplementedError

    def make_guess(self) -> Guess | None:
        """A question. While `self.revealed` is false, `backdrop` and `draw` keep its answer back."""
        return None

    def react(self, name: str) -> None:
        """Act on a button, or adjust other controls, after the control `name` was used."""

    def on_click(self, ax: Axes, x: float, y: float) -> Mapping[str, object]:
        """New values for controls, after a click in the picture. The nearest handle jumps there."""
        handle = self._handles.closest(ax, x, y)
        return handle.move(x, y) if handle else {}

    def compute(self, v: Values) -> None:
        """The real work, whose results `draw` replays. It may run on its own thread, so it draws nothing."""

    def backdrop(self, v: Values) -> None:
        """Make the axes on `self.canvas.figure`, and draw what does not move."""
        raise NotImplementedError

    def draw(self, v: Values) -> str:
        """Place the moving parts through `self.canvas`, and return the sentence under the picture."""
        raise NotImplementedError

    def arrange(self) -> list[w.Widget]:
        """The lab's parts, from top to bottom."""
        return [self.row(*self.controls), self.image, self.caption, self.status]

    # Putting a lab together.

    def __init__(self) -> None:
        super().__init__()
        self.canvas = Canvas(self.height)
        self.controls = self.make_controls()
        self.image = Screen(self._listen)
        caption_layout = w.Layout(min_height=controls.scaled(CAPTION_HEIGHT))
        self.caption = w.HTML(layout=caption_layout).add_class("moo-words")
        self.status = w.HTML(layout=w.Layout(min_height="24px", margin="0"))
        self.sentence = ""
        self._handles = handles.Handles([])  # of the frame on the screen
        self._placed: list[handles.Handle] = []  # of the frame that is being drawn
        self._scores = BestScores()
        self._dragging = False
        self._showing_case = False
        self._connect_controls()
        self._connect_guess()
        for index, control in enumerate(self._movable.values()):
            control.add_class(f"moo-control-{index}")  # by which the browser says where a number was typed
        parts = [*self.arrange(), controls.style_sheet()]
        if self.prediction:
            parts.insert(0, self.prediction.widget)
        self.widget = w.VBox(parts).add_class("moo-lab")
        self.refresh()
        self._opening = vars(self.values)

    def _connect_controls(self) -> None:
        for name, control in self.controls.items():
            if isinstance(control, w.Button):
                control.on_click(partial(self.refresh, name))
            else:
                control.observe(partial(self.refresh, name), "value")
            if name in self.slow and control.has_trait("continuous_update"):
                control.continuous_update = False
            if getattr(control, "description", None) == "":
                control.add_class("moo-named-" + "-".join(name.split()))  # for screen readers

    def _connect_guess(self) -> None:
        guess = self.prediction = self.make_guess()
        self._markers = guess.sliders if isinstance(guess, Place) else {}
        for slider in self._markers.values():
            slider.observe(lambda _: self.redraw_frame(), "value")
        if not guess:
            return
        guess.changed = partial(self.redraw_frame, restage=True)
        guess.show_case = lambda: self._move_for_reader(self._case() or {})
        guess.show_opening = lambda: self._move_for_reader(self._opening)

    @property
    def _movable(self) -> controls.Controls:
        return self.controls | self._markers

    # What a subclass, or a program, may call.

    @property
    def predicted(self) -> bool:
        return not self.prediction or not self.prediction.open

    @property
    def revealed(self) -> bool:
        return not self.prediction or self.prediction.revealed

    def row(self, *names: str) -> w.Widget:
        """In `arrange`: these controls side by side."""
        items = []
        for name in names:
            if name == self.playable:
                items.append(controls.player(self.controls[name], self.pace))
            items.append(self.controls[name])
        return controls.row(*items)

    def handle(
        self,
        ax: Axes,
        name: str,
        x: handles.Coordinate,
        y: handles.Coordinate,
        to: handles.Move | None = None,
        along: str | None = None,
    ) -> None:
        """In `draw`: let the reader drag a place where something has been drawn.

        Parameters
        ----------
        ax : Axes
            The panel.
        name : str
            What is dragged, for the tooltip.
        x, y : float, str or (str, int)
            The place. A slider's name follows that slider and moves it. For a slider with two ends, give
            its name with 0 or 1.
        to : callable, optional
            Turns the pointer's x and y into a dictionary of values for controls.
        along : {"x", "y", "xy"}, optional
            The directions that matter to `to`.

        Examples
        --------
        >>> from moo_teach.labs import ConeLab
        >>> class HeightLab(ConeLab):
        ...     def draw(self, v):
        ...         self.handle(self.left, "the height", 0, "K")
        ...         return "Drag it."
        >>> [handle["name"] for handle in HeightLab().image.handles]
        ['the height']
        """
        self._placed.append(handles.make_handle(self._movable, ax, name, (x, y), to, along))

    def bar_handle(self, ax: Axes, name: str, slider: str, y: float) -> None:
        """In `draw`: let the reader drag a horizontal bar whole, by any place between its ends.

        Parameters
        ----------
        ax : Axes
            The panel.
        name : str
            What is dragged, for the tooltip.
        slider : str
            The name of the slider that holds the bar's two ends. A bar of no length gets no handle.
        y : float
            The height at which the bar is drawn.

        Examples
        --------
        >>> class BarLab(Lab):
        ...     def make_controls(self):
        ...         return {"ends": controls.span("ends", 0, 1, (0.2, 0.6))}
        ...     def backdrop(self, v):
        ...         self.ax = self.canvas.figure.subplots()
        ...     def draw(self, v):
        ...         self.canvas.line(self.ax, "bar", v.ends, [0, 0])
        ...         self.bar_handle(self.ax, "the bar", "ends", 0)
        ...         return "Drag it."
        >>> [handle["name"] for handle in BarLab().image.handles]
        ['the bar']
        """
        low, high = self.controls[slider].value
        if low < high:
            self._placed.append(handles.make_bar_handle(self.controls, ax, name, slider, y))

    def best_score(self, score: float, setting: Hashable = None, lowest: bool = False) -> float:
        """In `draw`: record a score, and return the reader's best. What a reveal shows does not count.

        Parameters
        ----------
        score : float
            The score of the current frame.
        setting : hashable, optional
            Whatever changes the challenge. Each setting has a best score of its own.
        lowest : bool, optional
            Whether a low score is a good one.

        Returns
        -------
        float
            The best score so far at this setting.

        Examples
        --------
        >>> from moo_teach.labs import ConeLab
        >>> lab = ConeLab()
        >>> [lab.best_score(score, "mine") for score in (2, 5, 3)]
        [2, 5, 5]
        """
        return self._scores.record(score, setting, lowest)

    def move_controls(self, values: Mapping[str, object]) -> None:
        """Set several controls to the positions nearest these values, and draw one frame.

        Parameters
        ----------
        values : mapping
            New values, by the controls' names.

        Examples
        --------
        >>> from moo_teach.labs import CoveringLab
        >>> lab = CoveringLab()
        >>> lab.move_controls({"k1": 6, "k2": 99})
        >>> lab.values.k1, lab.values.k2
        (6, 12)
        """
        with DRAWING:
            changed = self.set_quietly(self._movable, values)
            used = [name for name in changed if name in self.controls]
            if used:
                self.use_controls(used)
            elif changed:
                self.redraw_frame()

    # The steps of an update that `Updater` leaves open.

    def by_reader(self) -> bool:
        return from_browser()

    def respond(self, names: list[str]) -> None:
        self._scores.counting = not self._showing_case
        if any(names) and not self.by_reader() and self.prediction and not self.revealed:
            self.prediction.explain()  # a program that sets the controls has no use for a question
        for name in names:
            self.react(name)
        if any(names):
            self._explain_if_tried()

    def show_frame(self, v: Values) -> None:
        self.canvas.wanted = []
        self._placed = []
        self.sentence = self.draw(v)
        if isinstance(self.prediction, Place):
            self._draw_marker(self.prediction)
        self._handles = handles.Handles(self._placed)
        self._show(self.canvas.frame())

    def _show(self, frame: bytes) -> None:
        figure = self.canvas.figure
        screen = self.image
        takes_any_click = type(self).on_click is not Lab.on_click
        panels = figure.axes if takes_any_click else self._handles.panels()
        with screen.hold_sync():
            screen.value = frame
            screen.description = self.canvas.describe()
            screen.aspect = int(figure.bbox.width) / int(figure.bbox.height)
            screen.handles = [handle.shown() for handle in self._handles.by_key.values()]
            screen.panels = [handles.outline(ax) for ax in panels]
            if screen.notice == UNFINISHED:
                screen.notice = ""
        self.caption.value = html.escape(self.sentence)

    # The guess.

    def _draw_marker(self, guess: Place) -> None:
        if guess.revealed and guess.value is None:
            return
        ax = self.canvas.figure.axes[guess.panel]
        place = guess.value or [slider.value for slider in guess.sliders.values()]
        self.canvas.line(ax, "your guess", *place, "P", color=PURPLE, mec=BLACK, ms=12)
        if guess.open:
            self.handle(ax, "your guess", "guess x", "guess y")

    def _case(self) -> dict[str, object] | None:
        """The value of every control in the case that the guess asks about."""
        case = self.prediction.asked() if self.prediction else None
        if case is None:
            return None
        for name in case:
            if name not in self._opening:
                raise MooTeachError(
                    f"The guess's case names {name!r}. Use one of {', '.join(self._opening)}."
                )
        return self._opening | dict(case)

    def _move_for_reader(self, values: Mapping[str, object]) -> None:
        """Set the controls. The reader did not find this setting, so it earns no score."""
        self._showing_case = True
        try:
            # Twice, since `react` may widen one control's range, or reset it, when another moves.
            for _ in range(2):
                self.move_controls(values)
        finally:
            self._showing_case = False

    def _explain_if_tried(self) -> None:
        """The answer waits for the end of a drag, since its words would push the picture down."""
        guess = self.prediction
        if not guess or guess.open or guess.revealed or self._dragging:
            return
        if guess.tried:
            tried = guess.tried(self.values)
        else:
            case = self._case()
            tried = case is not None and case != self._opening and self._is_at(case)
        if tried:
            guess.explain()

    def _is_at(self, values: Mapping[str, object]) -> bool:
        return all(handles.is_at(self.controls[name], value) for name, value in values.items())

    # What the browser reports.

    def _listen(self, event: Event) -> None:
        with DRAWING:
            match event["kind"]:
                case "size":
                    self.fit_to(event["width"], event["ratio"])
                case "stop":
                    self.stop_work()
                case "typed":
                    self._typed(event["control"], event["text"])
                case "guess" if isinstance(self.prediction, Number):
                    self.prediction.enter(event["text"])
                case "click" | "move" | "drop":
                    self._follow_pointer(event)

    def _typed(self, index: int, text: str) -> None:
        """Move a slider to the number that was typed beside it, or say why it is elsewhere."""
        name, slider = list(self._movable.items())[index]
        try:
            value = typed.value_for(slider, text)
        except MooTeachError as error:
            self._note(f"“{text}” was not understood. {error}")
            return
        self.move_controls({name: value})
        if not np.allclose(slider.value, value, rtol=1e-5, atol=0):  # a readout shows six digits
            self._note(f"This slider has no position {text}, so it is at the nearest one.")

    def _note(self, words: str) -> None:
        if not self.error:
            self.status.value = f'<b role="status">{html.escape(words)}</b>'

    def _follow_pointer(self, event: Event) -> None:
        values: Mapping[str, object] = {}
        try:
            values = self._clicked(event) if event["kind"] == "click" else self._dragged(event)
        except Exception:
            with self.errors_in_place():
                raise
        self._dragging = event["kind"] == "move"
        try:
            self.move_controls(values)
        finally:
            self._dragging = False
        if event["kind"] == "drop":
            self._explain_if_tried()

    def _clicked(self, event: Event) -> Mapping[str, object]:
        guess = self.prediction
        for panel, ax in enumerate(self.canvas.figure.axes):
            if ax.bbox.contains(*handles.pixels_at(ax, event["x"], event["y"])):
                x, y = handles.data_at(ax, event["x"], event["y"])
                if isinstance(guess, Place) and guess.open and panel == guess.panel:
                    return {"guess x": x, "guess y": y}
                return self.on_click(ax, x, y)
        return {}

    def _dragged(self, event: Event) -> Mapping[str, object]:
        handle = self._handles.by_key.get(event["key"])
        if not handle:
            return {}
        values = handle.move(*handles.data_at(handle.ax, event["x"], event["y"]))
        if event["kind"] == "drop":
            return values
        return {name: value for name, value in values.items() if name not in self.slow}

    # Showing a lab in a notebook.

    def _still(self) -> bytes:
        caption = self.error or self.sentence
        if self.prediction and not self.revealed:
            caption = f"Predict. {self.prediction.question} {caption}"
        with DRAWING:
            return self.canvas.still(caption)

    def _ipython_display_(self) -> None:
        width = round(100 * self.canvas.figure.get_figwidth())
        description = f"{self.image.description} {self.sentence}"
        saved.show(self.widget, self.image, self._still(), width, repr(self), description)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return {**saved.view_of(self.widget), "image/png": self._still(), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"{type(self).__name__}: {self.error or self.sentence}"
