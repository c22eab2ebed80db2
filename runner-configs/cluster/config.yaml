# The local cluster of bin/sphaera-cluster, which adds the ports, slots, heap and network buffers. All
# listeners are on loopback. The last three groups are what Sphaera needs of any cluster.
jobmanager.rpc.address: 127.0.0.1
jobmanager.bind-host: 127.0.0.1
rest.address: 127.0.0.1
rest.bind-address: 127.0.0.1
taskmanager.host: 127.0.0.1
taskmanager.bind-host: 127.0.0.1
web.submit.enable: false

# Without Flink's start scripts, every part of a TaskManager's memory must be given.
taskmanager.cpu.cores: 1
taskmanager.memory.task.off-heap.size: 0m
taskmanager.memory.framework.heap.size: 128m
taskmanager.memory.framework.off-heap.size: 128m
taskmanager.memory.jvm-metaspace.size: 256m
taskmanager.memory.jvm-overhead.min: 192m
taskmanager.memory.jvm-overhead.max: 192m

# Every job's shuffle takes all of the managed memory, and clears it first. More only costs time.
taskmanager.memory.managed.size: 48m

# Notice a dead TaskManager within seconds, by its refused heartbeats. One that is only slow, in a
# long garbage collection or on a crowded machine, keeps Flink's 50 s.
heartbeat.interval: 1000

# Sphaera is on the class path, where its caches and compiled code outlive a job.
classloader.resolve-order: parent-first
