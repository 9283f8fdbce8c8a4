"""Which misconception the answers to a problem show, all taken together."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from exgen.homework.mistakes import Forecast
from exgen.mechanics.arrays import Flags, Floats


@dataclass(frozen=True)
class Finding:
    """More than one code means that the answers cannot tell them apart. The flags run over the parts."""

    codes: tuple[str, ...]
    explained: Flags
    earning: Flags


def findings(forecast: Forecast, numbers: Floats, wrong: Flags) -> Iterator[tuple[int, Finding]]:
    """By row. `numbers` are the students' answers, nan where there is none. Shapes: (attempts, parts).

    One number must fit closely, with no other answer against it. Two different numbers may fit more loosely and
    outweigh as many that went wrong in some other way. A right answer that it would not give rules a misconception out.
    """
    issued, answers = forecast.issued, forecast.answers
    miss = np.abs(numbers - answers)
    fits = miss <= forecast.near
    explained = fits & wrong
    telling = explained & forecast.clear
    # A size given without its sign speaks neither for nor against.
    against = (wrong & (miss > forecast.near) & (np.abs(numbers + answers) > forecast.near)).sum(axis=2)
    ruled_out = np.asarray((~wrong & (miss > forecast.near + issued.half_widths)).any(axis=2))

    same = np.tril(np.abs(numbers)[:, :, None] == np.abs(numbers)[:, None, :], -1)
    witnesses = (telling & ~(same & telling[:, :, None, :]).any(axis=3)).sum(axis=2)
    close = (telling & (miss <= forecast.exact)).any(axis=2) & forecast.common[:, None]
    shown = ~ruled_out & ((close & (against == 0)) | (witnesses >= np.maximum(2, against)))

    merit = np.where(shown, explained.sum(axis=2) - against / (1 + numbers.shape[1]), -1)
    for row in np.flatnonzero(shown.any(axis=0)).tolist():
        best = int(merit[:, row].argmax())
        as_good = (explained[:, row] | np.isnan(answers[:, row]) | ~explained[best, row]).all(axis=1)
        rivals = as_good & (explained[:, row] & telling[best, row]).any(axis=1)
        rivals &= ~ruled_out[:, row] & (against[:, row] <= against[best, row])
        codes = tuple(dict.fromkeys(code for code, rival in zip(forecast.codes, rivals, strict=True) if rival))
        yield row, Finding(codes, explained[best, row], forecast.earning[best, row])
