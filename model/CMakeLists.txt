ifcplan_layer(model PUBLIC ifcplan_calendar PRIVATE Boost::headers)
