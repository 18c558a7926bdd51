% Minimum shift design: the model DIRECT of Kletzander (2022), section 3.3.1, with a variable for
% each shift and day. Numbers in parentheses are the thesis's equations.
%
%   minizinc --solver chuffed --free-search direct.mzn data.dzn
%
% `pyscheduler compile` writes the data for any instance.

include "parts/data.mzn";
include "parts/deviation.mzn";
include "parts/objective.mzn";

constraint forall(i in SLOT)(workforce[i] = present(i));
