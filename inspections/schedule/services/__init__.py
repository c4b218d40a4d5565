"""Every write to tasks, events, stretches and the schedule's rules."""
