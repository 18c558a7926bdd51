% Rotating workforce scheduling: the model CORE of Kletzander (2022), section 2.2.2, which builds
% on Musliu, Schutt and Stuckey (2018). Numbers in parentheses are the thesis's equations.
%
% Run a model with one of satisfy.mzn, maximise.mzn and minimise.mzn, and with data:
%
%   minizinc --solver chuffed direct.mzn satisfy.mzn data.dzn
%
% `pyscheduler compile` writes the data for any instance.

include "parts/data.mzn";
include "parts/demand.mzn";
include "parts/blocks.mzn";
include "parts/sequences.mzn";
include "parts/symmetry.mzn";
