ifcplan_layer(calendar PUBLIC fmt::fmt Threads::Threads PRIVATE date::date)
