% FDM has no set variables. MiniZinc's own decomposition gives each possible member a Boolean.
include "nosets.mzn";
