ifcplan_layer(engine PUBLIC ifcplan_model PRIVATE Boost::headers)
