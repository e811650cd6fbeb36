release: node cli/bursar.mjs migrate
web: node cli/bursar.mjs start --no-worker
worker: node cli/bursar.mjs worker
