<?xml version='1.0' encoding='utf-8'?>
<policy version="0.2.0">
  <enclaves>
    <enclave path="/bridge">
      <profiles>
        <profile ns="/" node="bridge">
          <topics publish="ALLOW">
            <topic>/diagnostics</topic>
            <topic>/clock</topic>
            <topic>/first/measurement</topic>
            <topic>/second/measurement</topic>
            <topic>/parameter_events</topic>
            <topic>/rosout</topic>
          </topics>
          <topics subscribe="ALLOW">
            <topic>/first/command</topic>
            <topic>/first/status</topic>
            <topic>/first/tuning</topic>
            <topic>/second/command</topic>
            <topic>/second/status</topic>
            <topic>/second/tuning</topic>
          </topics>
          <services reply="ALLOW">
            <service>~/describe_parameters</service>
            <service>~/get_parameter_types</service>
            <service>~/get_parameters</service>
            <service>~/get_type_description</service>
            <service>~/list_parameters</service>
            <service>~/set_parameters</service>
            <service>~/set_parameters_atomically</service>
          </services>
        </profile>
        <profile ns="/" node="recorder">
          <topics publish="ALLOW">
            <topic>/run</topic>
            <topic>/parameter_events</topic>
            <topic>/rosout</topic>
          </topics>
          <topics subscribe="ALLOW">
            <topic>/diagnostics</topic>
            <topic>/clock</topic>
            <topic>/first/measurement</topic>
            <topic>/second/measurement</topic>
            <topic>/first/command</topic>
            <topic>/first/status</topic>
            <topic>/first/tuning</topic>
            <topic>/second/command</topic>
            <topic>/second/status</topic>
            <topic>/second/tuning</topic>
          </topics>
          <services reply="ALLOW">
            <service>~/describe_parameters</service>
            <service>~/get_parameter_types</service>
            <service>~/get_parameters</service>
            <service>~/get_type_description</service>
            <service>~/list_parameters</service>
            <service>~/set_parameters</service>
            <service>~/set_parameters_atomically</service>
          </services>
        </profile>
      </profiles>
    </enclave>
    <enclave path="/agents/first">
      <profiles>
        <profile ns="/first" node="agent">
          <topics publish="ALLOW">
            <topic>/diagnostics</topic>
            <topic>/first/command</topic>
            <topic>/first/status</topic>
            <topic>/parameter_events</topic>
            <topic>/rosout</topic>
          </topics>
          <topics subscribe="ALLOW">
            <topic>/first/measurement</topic>
            <topic>/first/tuning</topic>
          </topics>
          <services reply="ALLOW">
            <service>~/describe_parameters</service>
            <service>~/get_parameter_types</service>
            <service>~/get_parameters</service>
            <service>~/get_type_description</service>
            <service>~/list_parameters</service>
            <service>~/set_parameters</service>
            <service>~/set_parameters_atomically</service>
          </services>
        </profile>
      </profiles>
    </enclave>
    <enclave path="/agents/second">
      <profiles>
        <profile ns="/second" node="agent">
          <topics publish="ALLOW">
            <topic>/diagnostics</topic>
            <topic>/second/command</topic>
            <topic>/second/status</topic>
            <topic>/parameter_events</topic>
            <topic>/rosout</topic>
          </topics>
          <topics subscribe="ALLOW">
            <topic>/second/measurement</topic>
            <topic>/second/tuning</topic>
          </topics>
          <services reply="ALLOW">
            <service>~/describe_parameters</service>
            <service>~/get_parameter_types</service>
            <service>~/get_parameters</service>
            <service>~/get_type_description</service>
            <service>~/list_parameters</service>
            <service>~/set_parameters</service>
            <service>~/set_parameters_atomically</service>
          </services>
        </profile>
      </profiles>
    </enclave>
    <enclave path="/coordinators/region_0">
      <profiles>
        <profile ns="/" node="coordinator">
          <topics publish="ALLOW">
            <topic>/diagnostics</topic>
            <topic>/first/tuning</topic>
            <topic>/second/tuning</topic>
            <topic>/parameter_events</topic>
            <topic>/rosout</topic>
          </topics>
          <topics subscribe="ALLOW">
            <topic>/first/status</topic>
            <topic>/second/status</topic>
          </topics>
          <services reply="ALLOW">
            <service>~/describe_parameters</service>
            <service>~/get_parameter_types</service>
            <service>~/get_parameters</service>
            <service>~/get_type_description</service>
            <service>~/list_parameters</service>
            <service>~/set_parameters</service>
            <service>~/set_parameters_atomically</service>
          </services>
        </profile>
      </profiles>
    </enclave>
    <enclave path="/monitor">
      <profiles>
        <profile ns="/" node="monitor">
          <topics publish="ALLOW">
            <topic>/parameter_events</topic>
            <topic>/rosout</topic>
          </topics>
          <topics subscribe="ALLOW">
            <topic>/diagnostics</topic>
          </topics>
          <services reply="ALLOW">
            <service>~/describe_parameters</service>
            <service>~/get_parameter_types</service>
            <service>~/get_parameters</service>
            <service>~/get_type_description</service>
            <service>~/list_parameters</service>
            <service>~/set_parameters</service>
            <service>~/set_parameters_atomically</service>
          </services>
        </profile>
      </profiles>
    </enclave>
  </enclaves>
</policy>