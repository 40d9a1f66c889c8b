"""The exercises of return-prediction.md that can be given other numbers."""

from actuarial_lib.course.questions import Vary, Worked, question


@question(
    "prediction-ex-mean",
    "Validate a mean",
    """
    The returns of four years are <a>, <b>, <c> and <d>. Find the sum of the squared errors when
    each is predicted by the mean of the other three.
    """,
    hint="Each error is $n/(n-1)$ times the deviation from the mean of all four.",
    solution="""
    The mean of all four is <mean>, and the squared deviations from it add up to <squares:.6g>.
    A return lies $4/3$ times as far from the mean of the other three as from that of all four, so
    multiply by $(4/3)^2$.
    """,
    a=Vary(10, 0, 15),
    b=Vary(-5, -25, -1),
    c=Vary(20, 16, 35),
    d=Vary(15, 0, 20),
)
def validated_errors(a: int, b: int, c: int, d: int) -> Worked:
    mean = (a + b + c + d) / 4
    squares = sum((value - mean) ** 2 for value in (a, b, c, d))
    slips = {
        "That uses the mean of all four.": squares,
        "The factor 4/3 is squared with the errors.": squares * 4 / 3,
    }
    return Worked(squares * (4 / 3) ** 2, slips, mean=mean, squares=squares)


@question(
    "prediction-ex-count",
    "What is left out",
    """
    A sample has <size> returns. Each spans <horizon> years, and one starts in each year. How many
    are used to predict one in the middle of the sample?
    """,
    hint="Which returns share a year with it?",
    solution=r"""
    The return itself is left out, and so are the <near> before it and the <near> after, which share
    a year with it. That leaves $<size> - 1 - 2 \times <near>$.
    """,
    size=Vary(62, 40, 160),
    horizon=Vary(4, 3, 10),
)
def left_in(size: int, horizon: int) -> Worked:
    near = horizon - 1
    slips = {
        "The neighbours overlap with it.": size - 1,
        "Those before it overlap too.": size - horizon,
    }
    return Worked(size - 1 - 2 * near, slips, near=near)


@question(
    "prediction-ex-left-out",
    "A prediction without a second fit",
    """
    A year had a return of <actual>%. A least-squares line through all years gives it <fitted>%, and
    the year's leverage is <leverage>. What does the line through the other years predict for it, in
    per cent?
    """,
    hint="Use {eq}`prediction-shortcut`.",
    solution="""
    The residual is <residual> points. Without the year's own pull on the line, it grows to
    $<residual> / (1 - <leverage>) = <error>$. Take that from the actual return.
    """,
    unit="%",
    actual=Vary(20, 16, 30, 0.5),
    fitted=Vary(12, 10, 14, 0.5),
    leverage=Vary(0.2, 0.05, 0.25, 0.01),
)
def left_out(actual: float, fitted: float, leverage: float) -> Worked:
    residual = actual - fitted
    error = residual / (1 - leverage)
    slips = {
        "That is the error, not the prediction.": error,
        "Leaving a year out makes its error larger.": actual - residual * (1 - leverage),
    }
    return Worked(actual - error, slips, residual=residual, error=error)
