"""Computing a stage in blocks of lakes, on threads or on a cluster."""
