ifcplan_layer(analysis PUBLIC ifcplan_cost PRIVATE Boost::headers)
