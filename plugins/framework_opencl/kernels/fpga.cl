// For an FPGA. Both kernels are single work-items, whose inner loops the offline compiler turns
// into pipelines that take a pack a cycle. So no inner loop waits for its own last result, and
// what is used again is kept on the chip. The host defines:
//   DEPTH  the most pivots that can be pending, which is the length of the chain of multipliers
//   SPAN   how many packs of a line are on the chip at a time

#ifdef INTELFPGA_CL
#define TASK kernel __attribute__((max_global_work_dim(0)))
#else
#define TASK kernel __attribute__((reqd_work_group_size(1, 1, 1)))
#endif

#define ITERATE_KERNEL TASK
#define LOCAL_SLOTS 1
#define each(p, side) _Pragma("ivdep") for (int p = 0; p < (side).count / LANES; p++)
#define sync()
#define is_leader() true
#define unrolled(k, count) _Pragma("unroll") for (int k = 0; k < (count); k++)

#define LATENCY 8  // cycles allowed for one comparison or addition

// A shift register holds LATENCY partial results, and each is needed only that many cycles later.
Best largest(Side side, local Best *unused) {
    Best partial[LATENCY];
    unrolled(k, LATENCY) partial[k] = (Best){-INFINITY, 0};
    for (int e = 0; e < side.count; e += LANES) {
        Best of_pack = {-INFINITY, 0};
        unrolled(lane, LANES) of_pack = better(of_pack, (Best){side.scores[e + lane], e + lane});
        const Best newest = better(partial[0], of_pack);
        unrolled(k, LATENCY - 1) partial[k] = partial[k + 1];
        partial[LATENCY - 1] = newest;
    }
    Best best = partial[0];
    unrolled(k, LATENCY) best = better(best, partial[k]);
    return best;
}

real total(Side side, local Best *unused) {
    real partial[LATENCY] = {0};
    for (int e = 0; e < side.count; e += LANES) {
        real of_pack = 0;
        unrolled(lane, LANES) of_pack += side.scores[e + lane];
        const real newest = partial[0] + of_pack;
        unrolled(k, LATENCY - 1) partial[k] = partial[k + 1];
        partial[LATENCY - 1] = newest;
    }
    real sum = 0;
    unrolled(k, LATENCY) sum += partial[k];
    return sum;
}

// The pivots are the outer loop, so that a sum is next needed a whole span later.
void fetch(Side along, Side across, int index, const global real *start, size_t stride, int pending) {
    global real *line = along.factors + (size_t)pending * along.count;
    const real kept = across.kept[index];
    for (int left = 0; left < along.count; left += SPAN * LANES) {
        const int count = min(SPAN * LANES, along.count - left);
        real sums[SPAN * LANES];
        for (int e = 0; e < count; e++)
            sums[e] = start[(left + e) * stride] * (along.kept[left + e] * kept);
        for (size_t k = 0; k < pending; k++) {
            const real multiple = across.factors[k * across.count + index];
            const global real *factor = along.factors + k * along.count + left;
            for (int e = 0; e < count; e += LANES)
                unrolled(lane, LANES) sums[e + lane] += multiple * factor[e + lane];
        }
        for (int e = 0; e < count; e += LANES)
            unrolled(lane, LANES) line[left + e + lane] = sums[e + lane];
    }
}

// The matrix streams once through a chain of DEPTH multiply-adds; those not needed add zero.
TASK void apply(global pack *restrict matrix, const global real *restrict U,
                const global pack *restrict V, const global real *restrict table,
                const global int *restrict status, int rows, int columns) {
    const int pending = status[PENDING], width = columns / LANES;
    if (pending == 0) return;
    const global real *kept = table + KEPT * (size_t)(columns + rows);

    for (int left = 0; left < width; left += SPAN) {
        const int count = min(SPAN, width - left);
        pack v[DEPTH][SPAN], columns_kept[SPAN];
        for (int p = 0; p < count; p++) columns_kept[p] = packs(kept)[left + p];
        for (int k = 0; k < DEPTH; k++)
            for (int p = 0; p < count; p++)
                v[k][p] = k < pending ? V[(size_t)k * width + left + p] : (pack)0;

        #pragma ivdep
        for (size_t i = 0; i < rows; i++) {
            real u[DEPTH];
            for (int k = 0; k < DEPTH; k++) u[k] = k < pending ? U[(size_t)k * rows + i] : 0;
            const real row_kept = kept[columns + i];
            #pragma ivdep
            for (int p = 0; p < count; p++) {
                pack sum = matrix[i * width + left + p] * (columns_kept[p] * row_kept);
                unrolled(k, DEPTH) sum += u[k] * v[k][p];
                matrix[i * width + left + p] = sum;
            }
        }
    }
}
