"""What a reader takes and what it gives: options, a reading, or a question."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

import numpy as np

from .limits import MAX_MATRICES

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("0123456789T", "⁰¹²³⁴⁵⁶⁷⁸⁹ᵀ")
SKIPPED_WORDS = "Took no numbers from the words"
MOST_LISTED = 12  # choices in one message
READ_OPTIONS = {
    "name": "which matrix to read when there are several: a variable or sheet name",
    "decimal": "the decimal mark: point or comma",
    "header": "whether the first row holds headings: yes or no",
    "labels": "whether the first column holds row labels: yes or no",
    "roles": "what each piece of an exercise is, in order: vectors, rows, target, metric or ignore",
    "encoding": "the text encoding, such as cp1251 (default: detected)",
}


@dataclass(frozen=True)
class Options:
    """The answers to `READ_OPTIONS`; None leaves the matter to the reader.

    `settled` holds the topics (see `exercises.topics`) that the caller has dealt with, so they raise no question.
    """

    name: str | None = None
    decimal: str | None = None
    header: str | None = None
    labels: str | None = None
    encoding: str | None = None
    roles: str | None = None
    settled: frozenset[Enum] = frozenset()

    def __post_init__(self) -> None:
        allowed = {"decimal": ("point", "comma"), "header": ("yes", "no"), "labels": ("yes", "no")}
        for option, values in allowed.items():
            value = getattr(self, option)
            if value is not None and value not in values:
                raise ValueError(f"The option {option} must be {' or '.join(values)}, not {value!r}.")


@dataclass(frozen=True, eq=False)
class Reading:
    """A matrix as it was read.

    `values` is 2-D, finite, and float64 unless an entry has an imaginary part. `typed` maps the
    zero-based (row, column) of each entry written as an expression to text that `evaluate` takes.
    `notes` are sentences on what was skipped or assumed. `notation` is what it was read from, such as
    "LaTeX". `lists_vectors` means that the input named its vectors one by one, and these are the columns;
    `names` are theirs, if they have any. A `target` and a `metric` are there if the user gave pieces those roles.

    >>> Reading(np.array([[0.0, 0.5]]), {(0, 1): "1/2"}).transposed().typed
    {(1, 0): '1/2'}
    """

    values: np.ndarray
    typed: dict[tuple[int, int], str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    notation: str = ""
    lists_vectors: bool = False
    names: tuple[str, ...] = ()
    target: "Reading | None" = None
    metric: "Reading | None" = None

    def transposed(self) -> "Reading":
        return replace(self, values=self.values.T, typed={(j, i): t for (i, j), t in self.typed.items()})

    def written_in(self, notation: str) -> "Reading":
        return replace(self, notation=notation)

    def noting(self, *notes: str) -> "Reading":
        """The same reading with `notes` put first."""
        return replace(self, notes=(*notes, *self.notes))

    def account(self) -> str:
        """How it was read, and then the notes.

        >>> Reading(np.eye(2), notation="LaTeX").account()
        'Read 2×2 from LaTeX.'
        """
        how = "Read {}×{} from {}.".format(*self.values.shape, self.notation)
        return " ".join(self.notes if self.lists_vectors else (how, *self.notes))

    def entry(self, row: int, column: int) -> str:
        """As it was typed, or else the shortest text that reads back as the same number."""
        value = self.values[row, column].item()
        plain = repr(value).strip("()").replace("j", "i").removesuffix(".0")
        return self.typed.get((row, column), plain)

    def as_text(self) -> str:
        """Text that reads back as the same entries.

        >>> Reading(np.array([[0.5, 2], [3, 4]]), {(0, 0): "1/2"}).as_text()
        '[1/2, 2; 3, 4]'
        """
        height, width = self.values.shape
        rows = [", ".join(self.entry(i, j).replace(" ", "") for j in range(width)) for i in range(height)]
        return f"[{'; '.join(rows)}]"

    def preview(self) -> str:
        """The size and the top left corner, on one line."""
        rows, columns = self.values.shape
        more = " …" if columns > 4 else ""
        lines = ["  ".join(f"{x:.7g}" for x in row) + more for row in self.values[:3, :4]]
        return f"{rows}×{columns}: [{'; '.join(lines)}{'; …' if rows > 3 else ''}]"


@dataclass(frozen=True)
class Choice:
    """One way to read an input. Passing `{option: value}` to the reader selects it."""

    label: str
    option: str
    value: str
    preview: str = ""


@dataclass(frozen=True)
class Piece:
    """One of the matrices or vectors in an input."""

    label: str
    reading: Reading | None = None  # None if it has an error, or is too large to be read only for a question
    error: ValueError | None = None
    role: str = "vectors"  # the likely one

    @property
    def size(self) -> int:
        return self.reading.values.size if self.reading else 0

    @property
    def length(self) -> int:
        """The number of entries if it is a single row or column, and otherwise 0."""
        return self.size if self.reading and 1 in self.reading.values.shape else 0


class AmbiguousMatrix(ValueError):
    """The input can be read in several ways.

    Attributes
    ----------
    cause : str
        Why, in a sentence or two.
    choices : tuple
        The ways. Each has a `label`, a `preview` of its matrix, and the `option` and `value` that select it
        when they are passed to the reader.

    See Also
    --------
    parse_matrix, read_matrix : They raise it.

    References
    ----------
    The manual, "Reading and writing matrices" (docs/matrices.md), under "Options".

    Examples
    --------
    >>> from equiangular_gui.formats import parse_matrix
    >>> try:
    ...     parse_matrix("1,250 3")
    ... except AmbiguousMatrix as error:
    ...     [(choice.option, choice.value, choice.preview) for choice in error.choices]
    [('decimal', 'comma', '1×2: [1.25  3]'), ('decimal', 'point', '1×2: [1250  3]')]
    """

    def __init__(self, cause: str, choices: tuple[Choice, ...]) -> None:
        super().__init__(cause, choices)
        self.cause = cause
        self.choices = choices

    @property
    def asks_which(self) -> bool:
        """Whether the question is which of several matrices to read."""
        return self.choices[0].option == "name"

    def __str__(self) -> str:
        settings = [f"{choice.option}={choice.value}" for choice in self.choices[:MOST_LISTED]]
        more = f" (and {len(self.choices) - MOST_LISTED} more)" if len(self.choices) > MOST_LISTED else ""
        return f"{self.cause} Choose with {' or '.join(settings)}{more}."


class UnclearProblem(AmbiguousMatrix):
    """The option `roles` must say what each of the `pieces` is. `words` is the text around them."""

    def __init__(
        self, cause: str, choices: tuple[Choice, ...], pieces: tuple[Piece, ...], words: str = ""
    ) -> None:
        super().__init__(cause, choices)
        self.args = (cause, choices, pieces, words)
        self.pieces = pieces
        self.words = words

    @property
    def common_role(self) -> str:
        """The likely role of every piece, if they all have the same; then the words alone are the obstacle."""
        roles = {piece.role for piece in self.pieces}
        return roles.pop() if len(roles) == 1 and "ignore" not in roles else ""

    @property
    def likely_roles(self) -> str:
        return ",".join(piece.role for piece in self.pieces)

    def __str__(self) -> str:
        labels = quoted(", ".join(piece.label for piece in self.pieces))
        if self.asks_which:
            return f"{super().__str__()} Or say what each of {labels} is, as in roles={self.likely_roles}."
        if self.common_role:
            return f"{self.cause} To take the vectors as they stand all the same, choose roles={self.common_role}."
        return f"{self.cause} Say what each of {labels} is, as in roles={self.likely_roles}."


class AboutFunctions(ValueError):
    """The text is an exercise on functions. `settings` are its basis and its interval, as far as they are plain.

    `unread` names the parameters that it seems to speak of too, and `text` is all that it says.
    """

    def __init__(self, cause: str, settings: dict[str, str], unread: tuple[str, ...], text: str) -> None:
        super().__init__(cause, settings, unread, text)
        self.cause, self.settings, self.unread, self.text = cause, settings, unread, text

    def __str__(self) -> str:
        return f"{self.cause} The construction “functions” takes a basis and an interval."


class NoNumbers(ValueError):
    """There is nothing here that was meant as a matrix."""

    def __init__(self, message: str = "There are no numbers to read.") -> None:
        super().__init__(message)


def quoted(text: object, longest: int = 40) -> str:
    """A piece of the input as messages show it: short, and on one line."""
    line = " ".join(str(text)[: 5 * longest].split())
    line = "".join(c if c.isprintable() else "�" for c in line)
    return f"“{line if len(line) <= longest else line[: longest - 1] + '…'}”"


def legible(words: str) -> str:
    """With simple subscripts and powers set as such.

    >>> legible("v_1 in R^{3}, x^Ty, 2^{31}")
    'v₁ in R³, xᵀy, 2³¹'
    """
    words = re.sub(r"(?<=\w)_(\d+)", lambda index: index[1].translate(_LOWERED), words)
    return re.sub(
        r"\^(?:\{(\d+|T)\}|(\d+|T))", lambda power: (power[1] or power[2]).translate(_RAISED), words
    )


def skipped_words(words: str) -> str:
    """Dots stand for what was read, and one lot of them will do for a whole list."""
    words = re.sub(r"…(?:[ ,.]|and\b|…)*…\.?", "…", words)
    return f"{SKIPPED_WORDS} {quoted(legible(words), longest=160)}."


def pick(
    matrices: Mapping[str, Callable[[], Reading]], name: str | None, previews: Mapping[str, str] | None = None
) -> Reading:
    """Read the matrix called `name`, or the only one; ask if there are several."""
    if not matrices:
        raise NoNumbers
    if len(matrices) > MAX_MATRICES:
        raise ValueError(f"There are more matrices here than the limit of {MAX_MATRICES}.")
    names = ", ".join(map(quoted, list(matrices)[:MOST_LISTED])) + (
        ", …" if len(matrices) > MOST_LISTED else ""
    )
    if name is not None:
        if name not in matrices:
            raise ValueError(f"There is no matrix named {quoted(name)}, only {names}.")
        return matrices[name]()
    if len(matrices) == 1:
        return next(iter(matrices.values()))()
    choices = tuple(Choice(key, "name", key, (previews or {}).get(key, "")) for key in matrices)
    raise AmbiguousMatrix(f"There are {len(matrices)} matrices here: {names}.", choices)


def unused_name(name: str, taken: Mapping[str, object]) -> str:
    """`name`, numbered if it is taken. A matrix without a name is called by its position."""
    name = name or str(len(taken) + 1)
    return name if name not in taken else f"{name}#{len(taken) + 1}"


def from_array(array: np.ndarray) -> Reading:
    """Check a numeric array and give it the type and the two axes of a reading."""
    if array.ndim > 2:
        array = array.squeeze()
    with np.errstate(all="ignore"):
        values = np.atleast_2d(array).astype(complex if array.dtype.kind == "c" else float, copy=False)
    finite = np.isfinite(values)
    if not finite.all():
        i, j = np.unravel_index(finite.argmin(), finite.shape)
        raise ValueError(f"In row {i + 1}, column {j + 1}, {quoted(values[i, j])} is not a finite number.")
    if values.dtype.kind == "c" and not values.imag.any():
        values = values.real.copy()
    return Reading(values)
