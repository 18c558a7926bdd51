% The model EXT1: CORE with the infeasibility tests, and a bound on the number of blocks.

include "direct.mzn";
include "parts/fluctuation.mzn";
include "parts/block_bounds.mzn";
