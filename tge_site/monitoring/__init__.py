"""What a load balancer, Prometheus and a log collector see of the product."""
