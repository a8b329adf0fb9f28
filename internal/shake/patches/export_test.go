package patches

const BaseBudget = baseBudget
