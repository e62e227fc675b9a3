// Simplex iterations, step for step as the host does them in the `dictionary` kernel.

int primal_step(Solver *s) {
    const Side nonbasic = s->nonbasic, basic = s->basic;
    const Best entering = price_columns(s);
    if (entering.score < 0) return NO_CANDIDATE;
    const int j = s->j = entering.index;
    fetch_column(s, j);

    const global real *column = next_line(s, basic);
    const real cost = nonbasic.costs[j], direction = cost < 0 ? 1 : -1;
    const real own_bound = direction > 0 ? nonbasic.upper[j] : nonbasic.lower[j];
    const real range = own_bound - nonbasic.values[j];
    each(p, basic) {
        const pack x = packs(basic.values)[p], rate = direction * packs(column)[p];
        packs(basic.room)[p] = rate > ZEROS ? packs(basic.upper)[p] - x : x - packs(basic.lower)[p];
    }
    const Best leaving = ratio_test(s, basic);

    if (isfinite(range) && fabs(range) <= leaving.score) {
        add_multiple(basic, basic.values, range, column);
        if (is_leader()) nonbasic.values[j] = own_bound;
        sync();
        return RUNNING;
    }
    if (isinf(leaving.score)) return NO_BOUND;
    const int i = s->i = leaving.index;
    if (fabs(column[i]) < s->least_pivot) return SMALL_PIVOT;
    fetch_row(s, i);
    const real bound = direction * column[i] > 0 ? basic.upper[i] : basic.lower[i];
    pivot(s, false, direction * basic.room[i] / fabs(column[i]), bound, cost);
    return RUNNING;
}

void flip_bounds(const Solver *s) {
    const Side nonbasic = s->nonbasic, basic = s->basic;
    for (int j = 0; j < nonbasic.count; j++) {
        const real span = nonbasic.spans[j];
        if (span == 0) continue;
        fetch_column(s, j);
        add_multiple(basic, basic.values, span, next_line(s, basic));
        if (is_leader()) nonbasic.values[j] = span > 0 ? nonbasic.upper[j] : nonbasic.lower[j];
    }
}

int dual_step(Solver *s) {
    const Side nonbasic = s->nonbasic, basic = s->basic;
    const Best leaving = price_rows(s);
    if (leaving.score < 0) return NO_CANDIDATE;
    const int i = s->i = leaving.index;
    fetch_row(s, i);

    const global real *row = next_line(s, nonbasic);
    const real direction = basic.values[i] < basic.lower[i] ? 1 : -1;
    const real bound = direction > 0 ? basic.lower[i] : basic.upper[i];
    const real violation = fabs(bound - basic.values[i]);
    each(p, nonbasic) {
        const pack rate = direction * packs(row)[p], cost = packs(nonbasic.costs)[p];
        const pack ahead = rate > ZEROS ? packs(nonbasic.upper)[p] : packs(nonbasic.lower)[p];
        const pack room = rate > ZEROS ? cost : -cost, span = ahead - packs(nonbasic.values)[p];
        packs(nonbasic.spans)[p] = span;
        packs(nonbasic.room)[p] = span != ZEROS ? room : ENDLESS;
    }
    Best entering = ratio_test(s, nonbasic);

    const real slope = violation - s->tolerance * (1 + violation);
    const real first_drop = fabs(row[entering.index] * nonbasic.spans[entering.index]);
    const bool flips = isfinite(entering.score) && first_drop < slope;
    if (flips) {
        pass_breakpoints(s, slope, entering.score);
        entering = ratio_test(s, nonbasic);
    }
    if (isinf(entering.score)) return NO_BOUND;
    const int j = s->j = entering.index;
    if (fabs(row[j]) < s->least_pivot) return SMALL_PIVOT;
    if (flips) flip_bounds(s);
    fetch_column(s, j);
    // A slightly wrong sign would take the objective backwards.
    const real cost = nonbasic.room[j] == 0 ? 0 : nonbasic.costs[j];
    pivot(s, true, (bound - basic.values[i]) / row[j], bound, cost);
    return RUNNING;
}

Side side_of(global real *table, size_t width, int count, global real *factors) {
    return (Side){count,
                  table + VALUES * width,
                  table + LOWER * width,
                  table + UPPER * width,
                  table + COSTS * width,
                  table + WEIGHTS * width,
                  table + VARIABLES * width,
                  table + SKETCH * width,
                  width,
                  table + KEPT * width,
                  table + SCORES * width,
                  table + ROOM * width,
                  table + SPANS * width,
                  factors};
}

// Iterates until `depth` pivots are pending, for `apply` to follow. The host queues as many such
// pairs as a batch can need; once `status` says that the batch is over, the rest do nothing.
// No buffer is `restrict`, which would let a compiler keep another work-item's value past a barrier.
ITERATE_KERNEL void iterate(global real *matrix, global real *U, global real *V, global real *table,
                            global int *status, int rows, int columns, int depth, int dual,
                            int rule, int limit, real tolerance, real zero, real least_pivot) {
    local Best slots[LOCAL_SLOTS];
    Solver s = {matrix,
                side_of(table, columns + rows, columns, V),
                side_of(table + columns, columns + rows, rows, U),
                slots, rule, tolerance, zero, least_pivot,
                0, status[PIVOT_ROW], status[PIVOT_COLUMN]};
    int reason = status[REASON], iterations = status[ITERATIONS];
    each(p, s.nonbasic) packs(s.nonbasic.kept)[p] = (pack)1;
    each(p, s.basic) packs(s.basic.kept)[p] = (pack)1;
    sync();

    while (reason == RUNNING && iterations < limit && s.pending < depth) {
        reason = dual ? dual_step(&s) : primal_step(&s);
        iterations += reason == RUNNING;
    }
    if (is_leader()) {
        status[REASON] = reason;
        status[ITERATIONS] = iterations;
        status[PIVOT_ROW] = s.i;
        status[PIVOT_COLUMN] = s.j;
        status[PENDING] = s.pending;
    }
}
