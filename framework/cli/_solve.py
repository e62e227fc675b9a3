from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from framework.cli._stdout import plugins_print_to_stderr


def solve(
    model: Annotated[Path, Argument(help="An MPS or CPLEX LP file, plain or gz, bz2 or xz.")],
    kernel: Annotated[str, Option(help="See `framework plugins`.")] = "auto",
    pricer: Annotated[str | None, Option(help="For soplex or dictionary.")] = None,
    device: Annotated[str | None, Option(help="For dictionary. See `framework devices`.")] = None,
    time_limit: Annotated[float | None, Option(help="Give up after this many seconds.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print the whole result as JSON.")] = False,
    out: Annotated[Path | None, Option(help="Write result.json and the tables here.")] = None,
    tolerance: Annotated[
        float | None, Option(help="The relative error that verification allows in each test.")
    ] = None,
    ranges: Annotated[
        bool, Option("--ranges", help="Range each cost and right-hand side.")
    ] = False,
    conflict: Annotated[
        bool, Option("--conflict", help="If it is infeasible, find an irreducible conflict.")
    ] = False,
) -> None:
    """Solve a linear program, and verify the answer."""
    from framework import InputError
    from framework.cli._flags import from_flags
    from framework.cli._lp_report import run_lp_job
    from framework.lp import LPJob, Tolerances
    from framework.lp._solve import choose_kernel

    try:
        with plugins_print_to_stderr():
            chosen = choose_kernel(kernel, pricer=pricer, device=device)
    except InputError as error:
        flag = error.path[1] if len(error.path) > 1 else "kernel"
        raise InputError(error.cause, place=error.place or f"--{flag}") from None
    try:
        given = {} if tolerance is None else dict.fromkeys(("primal", "dual", "gap"), tolerance)
        tolerances = Tolerances(**given)
    except InputError as error:
        raise InputError(error.cause, place="--tolerance") from None
    job = from_flags(
        LPJob,
        model=model,
        kernel=chosen,
        time_limit=time_limit,
        tolerances=tolerances,
        ranges=ranges,
        conflict=conflict,
    )
    run_lp_job(job, out, as_json)
