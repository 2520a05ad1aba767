ifcplan_layer(cost PUBLIC ifcplan_engine)
