// Simplex iterations, step for step as the host does them in the `dictionary` kernel.
//
// The hardware's file comes first. It has the `apply` kernel, and for this file:
//   each(p, side)   a loop over the side's packs, shared among the work-items
//   sync()          makes every work-item's writes visible to the others
//   is_leader()     true in one work-item
//   largest(...)    the best of a side's scores, the same in every work-item
//   fetch(...)      a row or a column of the dictionary, with the pending pivots
//   ITERATE_KERNEL  the kernel's attributes; LOCAL_SLOTS, the local memory for `largest`

enum { RUNNING, NO_CANDIDATE, NO_BOUND, SMALL_PIVOT };
enum { DANTZIG, DEVEX, STEEPEST, BLAND };

#define HEAVIEST ((real)1e30f)
#define ZEROS ((pack)0)
#define ENDLESS ((pack)INFINITY)

typedef struct {
    global real *matrix;
    Side nonbasic, basic;
    local Best *slots;
    int rule;
    real tolerance, zero, least_pivot;
    int pending, i, j;
} Solver;

pack larger(pack a, pack b) { return a > b ? a : b; }

// The factor of the next pivot, which holds its row or column until then.
global real *next_line(const Solver *s, Side side) {
    return side.factors + (size_t)s->pending * side.count;
}

void fetch_row(const Solver *s) {
    const global real *start = s->matrix + (size_t)s->i * s->nonbasic.count;
    fetch(s->nonbasic, s->basic, s->i, start, 1, s->pending);
    sync();
}

void fetch_column(const Solver *s) {
    fetch(s->basic, s->nonbasic, s->j, s->matrix + s->j, s->nonbasic.count, s->pending);
    sync();
}

pack merit(const Solver *s, Side side, int p, pack gain) {
    const real variables = s->nonbasic.count + s->basic.count;
    const pack score = s->rule == DANTZIG ? gain
                     : s->rule == BLAND   ? variables - packs(side.variables)[p]
                                          : gain * gain / packs(side.weights)[p];
    return gain > s->tolerance ? score : (pack)(-1);
}

Best price_columns(const Solver *s) {
    const Side side = s->nonbasic;
    each(p, side) {
        const pack x = packs(side.values)[p], cost = packs(side.costs)[p];
        const pack rising = x < packs(side.upper)[p] ? -cost : ZEROS;
        const pack falling = x > packs(side.lower)[p] ? cost : ZEROS;
        packs(side.scores)[p] = merit(s, side, p, larger(rising, falling));
    }
    return largest(side, s->slots);
}

Best price_rows(const Solver *s) {
    const Side side = s->basic;
    each(p, side) {
        const pack x = packs(side.values)[p];
        const pack violation = larger(packs(side.lower)[p] - x, x - packs(side.upper)[p]);
        packs(side.scores)[p] = merit(s, side, p, violation);
    }
    return largest(side, s->slots);
}

// Harris's two passes over `side.room`: the longest step with relaxed bounds, which is returned
// as the score, and the largest pivot within it.
Best ratio_test(const Solver *s, Side side) {
    const global pack *line = packs(next_line(s, side));
    each(p, side) {
        const pack speed = fabs(line[p]);
        const pack room = speed > s->zero ? larger(packs(side.room)[p], ZEROS) : ENDLESS;
        packs(side.room)[p] = room;
        packs(side.scores)[p] = -(room + s->tolerance) / speed;
    }
    const real longest = -largest(side, s->slots).score;
    each(p, side) {
        const pack speed = fabs(line[p]);
        // Rounding must not shut out the very entry that set the step.
        const pack reach = packs(side.scores)[p] == -longest ? ENDLESS : longest * speed;
        packs(side.scores)[p] = packs(side.room)[p] <= reach ? speed : ZEROS;
    }
    return (Best){longest, largest(side, s->slots).index};
}

void add_multiple(Side side, global real *target, real multiple, const global real *line) {
    each(p, side) packs(target)[p] += multiple * packs(line)[p];
}

void swap(global real *a, global real *b) {
    const real old = *a;
    *a = *b;
    *b = old;
}

void update_devex(Side side, int chosen, const global real *crossing, real entry) {
    const real weight = fmin(side.weights[chosen] / (entry * entry), HEAVIEST);
    sync();
    each(p, side) {
        const pack estimate = packs(crossing)[p] * packs(crossing)[p] * weight;
        packs(side.weights)[p] = larger(estimate, packs(side.weights)[p]);
    }
    sync();
    if (is_leader()) side.weights[chosen] = fmax(weight, (real)1);
}

void update_sketch(Side side, int chosen, const global real *crossing, real entry, real sign) {
    real edge[PROJECTIONS], length = 0;
    for (int k = 0; k < PROJECTIONS; k++) {
        edge[k] = side.sketch[k * side.pitch + chosen] / entry;
        length += edge[k] * edge[k];
    }
    sync();
    each(p, side) {
        const pack multiple = packs(crossing)[p];
        pack squares = ZEROS;
        #pragma unroll
        for (int k = 0; k < PROJECTIONS; k++) {
            const pack projection = packs(side.sketch + k * side.pitch)[p] -= edge[k] * multiple;
            squares += projection * projection;
        }
        packs(side.weights)[p] = larger(squares / PROJECTIONS, (pack)1);
    }
    sync();
    if (is_leader()) {
        for (int k = 0; k < PROJECTIONS; k++) side.sketch[k * side.pitch + chosen] = sign * edge[k];
        side.weights[chosen] = fmax(length / PROJECTIONS, (real)1);
    }
}

// The entering variable changes by `step`, and the leaving one ends at `bound`.
void pivot(Solver *s, bool dual, real step, real bound, real cost) {
    const Side nonbasic = s->nonbasic, basic = s->basic, priced = dual ? basic : nonbasic;
    const int i = s->i, j = s->j, chosen = dual ? i : j;
    global real *row = next_line(s, nonbasic), *column = next_line(s, basic);
    const global real *crossing = dual ? column : row;
    const real entry = dual ? row[j] : column[i], price = cost / entry;
    if (s->rule == DEVEX) update_devex(priced, chosen, crossing, entry);
    if (s->rule == STEEPEST) update_sketch(priced, chosen, crossing, entry, dual ? -1 : 1);
    sync();

    add_multiple(basic, basic.values, step, column);
    add_multiple(nonbasic, nonbasic.costs, -price, row);
    each(p, basic) packs(column)[p] *= 1 / entry;
    each(p, nonbasic) packs(row)[p] = -packs(row)[p];
    sync();

    if (is_leader()) {
        basic.values[i] = nonbasic.values[j] + step;
        nonbasic.values[j] = bound;
        nonbasic.costs[j] = price;
        swap(basic.lower + i, nonbasic.lower + j);
        swap(basic.upper + i, nonbasic.upper + j);
        swap(basic.variables + i, nonbasic.variables + j);
        // The new factors alone give this row and this column.
        column[i] = 1 / entry;
        row[j] = 1;
        basic.kept[i] = nonbasic.kept[j] = 0;
        for (size_t k = 0; k < s->pending; k++)
            basic.factors[k * basic.count + i] = nonbasic.factors[k * nonbasic.count + j] = 0;
    }
    sync();
    s->pending++;
}

int primal_step(Solver *s) {
    const Side nonbasic = s->nonbasic, basic = s->basic;
    const Best entering = price_columns(s);
    if (entering.score < 0) return NO_CANDIDATE;
    const int j = s->j = entering.index;
    fetch_column(s);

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
    fetch_row(s);
    const real bound = direction * column[i] > 0 ? basic.upper[i] : basic.lower[i];
    pivot(s, false, direction * basic.room[i] / fabs(column[i]), bound, cost);
    return RUNNING;
}

int dual_step(Solver *s) {
    const Side nonbasic = s->nonbasic, basic = s->basic;
    const Best leaving = price_rows(s);
    if (leaving.score < 0) return NO_CANDIDATE;
    const int i = s->i = leaving.index;
    fetch_row(s);

    const global real *row = next_line(s, nonbasic);
    const real direction = basic.values[i] < basic.lower[i] ? 1 : -1;
    each(p, nonbasic) {
        const pack rate = direction * packs(row)[p], cost = packs(nonbasic.costs)[p];
        const pack ahead = rate > ZEROS ? packs(nonbasic.upper)[p] : packs(nonbasic.lower)[p];
        const pack room = rate > ZEROS ? cost : -cost;
        packs(nonbasic.room)[p] = ahead != packs(nonbasic.values)[p] ? room : ENDLESS;
    }
    const Best entering = ratio_test(s, nonbasic);

    if (isinf(entering.score)) return NO_BOUND;
    const int j = s->j = entering.index;
    if (fabs(row[j]) < s->least_pivot) return SMALL_PIVOT;
    fetch_column(s);
    // A slightly wrong sign would take the objective backwards.
    const real cost = nonbasic.room[j] == 0 ? 0 : nonbasic.costs[j];
    const real bound = direction > 0 ? basic.lower[i] : basic.upper[i];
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
