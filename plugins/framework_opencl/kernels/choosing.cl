// Pricing and the ratio tests.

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

// By how much the dual objective's slope has dropped after a step of this length.
real drop_within(const Solver *s, real step) {
    const Side side = s->nonbasic;
    each(p, side) {
        const pack speed = fabs(packs(next_line(s, side))[p]);
        const pack drop = speed * fabs(packs(side.spans)[p]);
        packs(side.scores)[p] = packs(side.room)[p] < step * speed ? drop : ZEROS;
    }
    return total(side, s->slots);
}

// The bound-flipping ratio test: bisects the exponent of the longest step at which the dual
// objective still rises. The variables that it passes keep their spans, and no longer block.
void pass_breakpoints(const Solver *s, real slope, real step) {
    const Side side = s->nonbasic;
    if (drop_within(s, step) < slope) {
        real factor = 0x1p32f;
        for (int k = 0; k < STRETCHES; k++, factor = sqrt(factor))
            if (drop_within(s, step * factor) < slope) step *= factor;
    } else {
        step = 0;
    }
    each(p, side) {
        const pack room = packs(side.room)[p], reach = step * fabs(packs(next_line(s, side))[p]);
        packs(side.spans)[p] = room < reach ? packs(side.spans)[p] : ZEROS;
        packs(side.room)[p] = room < reach ? ENDLESS : room;
    }
}
