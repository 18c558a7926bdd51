% The model EXT2: EXT1 with running counts of days and blocks.

include "ext1.mzn";
include "parts/block_counts.mzn";
