from framework.lp import LinearProgram, LPKernel


def portfolio(problem: LinearProgram) -> list[LPKernel]:
    return [
        LPKernel.named("highs"),
        LPKernel.named("highs", method="ipm"),
        LPKernel.named("soplex"),
    ]
