"""Read and write layouts, as text and as JSON."""
