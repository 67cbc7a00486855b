"""From readouts to tables: success rates, intervals, costs and claims."""
