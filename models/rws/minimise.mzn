% For the goals 4 and 5 of parts/weekends.mzn.

include "parts/weekends.mzn";

solve :: plan_search minimize objective;
