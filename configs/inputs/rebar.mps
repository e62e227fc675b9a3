* Cutting 12 m steel bars into lengths of 5, 3.5 and 2 m, using as few bars as possible.
* Each column is a way to cut one bar: P2-0-1 gives two of 5 m, none of 3.5 m and one of 2 m.
NAME          REBAR
ROWS
 N  BARS
 G  LONG
 G  MIDDLE
 G  SHORT
COLUMNS
    P2-0-1    BARS                 1   LONG                 2
    P2-0-1    SHORT                1
    P1-2-0    BARS                 1   LONG                 1
    P1-2-0    MIDDLE               2
    P1-1-1    BARS                 1   LONG                 1
    P1-1-1    MIDDLE               1   SHORT                1
    P0-3-0    BARS                 1   MIDDLE               3
    P0-2-2    BARS                 1   MIDDLE               2
    P0-2-2    SHORT                2
    P0-0-6    BARS                 1   SHORT                6
RHS
    ORDER     LONG               140   MIDDLE             200
    ORDER     SHORT              260
ENDATA
