% For the goals 1 to 3 of parts/weekends.mzn.

include "parts/weekends.mzn";

solve :: plan_search maximize objective;
