from design.transfer import estimates, rates
from inventory.transfer.kinds import kinds

kinds.add(estimates.KIND, order=40)
kinds.add(rates.KIND, order=45)
