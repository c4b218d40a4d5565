FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
    && rm -rf /var/lib/apt/lists/*

COPY requirements.txt requirements-heic.txt /src/
RUN pip install --no-cache-dir --requirement /src/requirements.txt
RUN pip install --no-cache-dir --requirement /src/requirements-heic.txt \
    || echo "HEIC photos will get no preview."
COPY . /src/
RUN pip install --no-cache-dir --no-deps /src

# A new volume takes the owner of the folder that it is mounted on.
RUN useradd --uid 1000 --create-home slopekeeper \
    && install --directory --owner slopekeeper --mode 700 /data /data/backups
USER slopekeeper
WORKDIR /data
ENV SLOPEKEEPER_DATA_DIR=/data PYTHONUNBUFFERED=1

EXPOSE 8000
CMD ["slopekeeper", "start", "--host", "0.0.0.0"]
