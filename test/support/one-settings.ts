// A small study for The ONE. Later lines lie over these.
export const SETTINGS = `Scenario.name = small
Scenario.endTime = 100
Scenario.updateInterval = 0.1
Scenario.simulateConnections = true
Scenario.nrofHostGroups = 2
bt.type = SimpleBroadcastInterface
bt.transmitSpeed = 1k
bt.transmitRange = 30
Group.movementModel = RandomWaypoint
Group.speed = 2, 9
Group.router = EpidemicRouter
Group.nrofInterfaces = 1
Group.interface1 = bt
Group.nrofHosts = 2
Group1.groupID = p
Group2.groupID = c
MovementModel.worldSize = 100, 80
Events.nrof = 1
Events1.class = MessageEventGenerator
Events1.interval = 5, 10
Events1.size = 500, 1k
Events1.hosts = 0, 4
Events1.prefix = M
Report.nrofReports = 1
Report.report1 = MessageStatsReport
`;
