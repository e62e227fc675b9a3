// For a GPU. A pack is one number, and neighbouring work-items take neighbouring ones, so that
// their loads coalesce. One work-group iterates, which needs no more than barriers between the
// steps, and then the whole device applies the pending pivots. The host defines:
//   GROUP  the work-items in a group: a power of two, from TILE to TILE * TILE
//   TILE   the side of the square of the matrix that one group updates

#define ITERATE_KERNEL kernel __attribute__((reqd_work_group_size(GROUP, 1, 1)))
#define LOCAL_SLOTS GROUP
#define each(p, side) for (int p = get_local_id(0); p < (side).count; p += GROUP)
#define sync() barrier(CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE)
#define is_leader() (get_local_id(0) == 0)

// Each work-item reads only the scores that it wrote, and a tree in local memory does the rest.
Best largest(Side side, local Best *slots) {
    const int item = get_local_id(0);
    Best best = {-INFINITY, 0};
    each(p, side) best = better(best, (Best){side.scores[p], p});
    slots[item] = best;
    sync();
    for (int reach = GROUP / 2; reach > 0; reach /= 2) {
        if (item < reach) slots[item] = better(slots[item], slots[item + reach]);
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    best = slots[0];
    barrier(CLK_LOCAL_MEM_FENCE);  // before the next call overwrites it
    return best;
}

real total(Side side, local Best *slots) {
    const int item = get_local_id(0);
    real sum = 0;
    each(p, side) sum += side.scores[p];
    slots[item].score = sum;
    sync();
    for (int reach = GROUP / 2; reach > 0; reach /= 2) {
        if (item < reach) slots[item].score += slots[item + reach].score;
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    sum = slots[0].score;
    barrier(CLK_LOCAL_MEM_FENCE);
    return sum;
}

// A column's first load is the only strided one: the factors lie along both sides.
void fetch(Side along, Side across, int index, const global real *start, size_t stride, int pending) {
    each(e, along) {
        real sum = start[e * stride] * (along.kept[e] * across.kept[index]);
        for (size_t k = 0; k < pending; k++)
            sum += across.factors[k * across.count + index] * along.factors[k * along.count + e];
        along.factors[(size_t)pending * along.count + e] = sum;
    }
}

#define BANDS (GROUP / TILE)  // work-items down a tile
#define SHARE (TILE / BANDS)  // entries that each keeps in registers
#define STAGED 16             // pivots in local memory at a time

kernel __attribute__((reqd_work_group_size(TILE, BANDS, 1)))
void apply(global real *restrict matrix, const global real *restrict U,
           const global real *restrict V, const global real *restrict table,
           const global int *restrict status, int rows, int columns) {
    local real u[STAGED][TILE], v[STAGED][TILE];
    const int pending = status[PENDING], x = get_local_id(0), band = get_local_id(1);
    if (pending == 0) return;
    const size_t top = get_group_id(1) * TILE, j = get_global_id(0);
    const global real *kept = table + KEPT * (size_t)(columns + rows);

    real sums[SHARE];
    for (int r = 0; r < SHARE; r++) {
        const size_t i = top + band * SHARE + r;
        sums[r] = matrix[i * columns + j] * (kept[j] * kept[columns + i]);
    }
    for (int first = 0; first < pending; first += STAGED) {
        const int count = min(STAGED, pending - first);
        for (int k = band; k < count; k += BANDS) {
            u[k][x] = U[(size_t)(first + k) * rows + top + x];
            v[k][x] = V[(size_t)(first + k) * columns + j];
        }
        barrier(CLK_LOCAL_MEM_FENCE);
        for (int k = 0; k < count; k++)
            for (int r = 0; r < SHARE; r++) sums[r] += u[k][band * SHARE + r] * v[k][x];
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    for (int r = 0; r < SHARE; r++) matrix[(top + band * SHARE + r) * columns + j] = sums[r];
}
