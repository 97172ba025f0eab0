package dev.sherwood.robinhood

import dev.sherwood.robinhood.model.ModelCheckSuite

class RobinHoodModelCheckSpec : ModelCheckSuite(RobinHoodSets())
