from labeling.placement.ranking import Indices as Indices
