"""How the state machines run: seeded and quick, or with `--hypothesis-profile=long` at length."""

from django.db import transaction
from hypothesis import HealthCheck, Phase, settings
from hypothesis.stateful import RuleBasedStateMachine, run_state_machine_as_test


class Machine(RuleBasedStateMachine):
    """Starts each example from the test's fixtures, by taking back all that the last one wrote."""

    def __init__(self):
        super().__init__()
        self._example = transaction.atomic()
        self._example.__enter__()

    def teardown(self):
        transaction.set_rollback(True)
        self._example.__exit__(None, None, None)


def run(machine, examples=8, steps=30):
    is_long = settings.get_current_profile_name() == "long"
    chosen = settings(
        max_examples=examples * (12 if is_long else 1),
        stateful_step_count=steps,
        derandomize=not is_long,
        deadline=None,
        database=None,
        phases=[Phase.generate],  # Shrinking would take many minutes. The steps are printed.
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(machine, settings=chosen)
