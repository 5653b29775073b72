# Agent to coordinator, once a control period. All agents report at the same steps.

std_msgs/Header header       # The stamp of the measurement at `step`.
string subsystem             # The id as the plant knows it, before it is made a ROS name.
int64 step                   # The first tick of the control period.
float64[] state              # The estimate of the present state.
float64[] measured_state     # The newest reliable measurement; empty before the first.
float64[] predicted_state    # The model's estimate of `measured_state`; empty before the second.
float64[] disturbance        # The disturbance expected over the coming period.
float64[] input              # The input applied over the last period.
float64 step_cost            # The cost of the last period.
float64 average_cost         # The average step cost, with forgetting.
float64 model_error          # How far the model is from the measurements.
int64 identifications        # How often the agent has re-identified its model so far.
bool wants_tuning
RuleParameters[] rule_bases
float64[] past_states        # The tuning window, oldest period first.
float64[] past_inputs        # The inputs over that window.
float64[] past_disturbances  # The disturbances over that window.
float64[] context            # Further figures for the domain's own part of the top layer.
float64[] forecast_errors    # Those of the newest advice that has been in force; else empty.
float64 trust                # That advice's trust; NaN without one.
