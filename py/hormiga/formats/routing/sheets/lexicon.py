"""The words of dispatchers' headers and cells, in English, Spanish, Portuguese and some German, French and Italian."""

from __future__ import annotations

from hormiga.formats.tables.cells import fold
from hormiga.formats.tables.headers import Lexicon

# Things that are counted, each a kind of load of its own.
COUNTED = {
    "pallets": "pale palet paleta palete palette paletten tarima estiba plt",
    "boxes": "box caja caixa case carton karton kiste kisten ctn",
    "parcels": "package paquete pacote bulto encomienda encomenda paket colis colli pkg",
    "crates": "cajon cajones jaula engradado cage tote",
    "trays": "bandeja charola tabuleiro",
    "bags": "sack bolsa saco sacola",
    "bottles": "botella garrafa bidon botellon garrafon garrafao galao cylinder cilindro",
    "kegs": "barrel barril barris drum",
    "seats": "passenger pasajero passageiro asiento assento plaza pax people persona pessoa",
    "meals": "vianda racion refeicao refeicoes marmita",
    "containers": "contenedor contentor bin",
}
_MEANINGS = {
    "name": "nombre nome nom",
    "id": "code codigo cod key ref reference referencia identifier identificador",
    "number": "no nr nro num numero n",
    "lat": "latitude latitud latitudine breitengrad breite breedtegraad szerokosc enlem широта 纬度 緯度 위도",
    "lon": "longitude longitud lng long longitudine langengrad laengengrad lange lengtegraad dlugosc boylam долгота "
    "经度 経度 경도",
    "coordinates": "coord coordenada koordinaten coordonnees latlng latlon latlong geolocation geolocalizacion",
    "address": "addr direccion domicilio endereco morada adresse anschrift indirizzo",
    "street": "calle rua logradouro strasse rue",
    "postcode": "zip zipcode postal postalcode cp cep plz postleitzahl",
    "town": "city ciudad localidad poblacion municipio cidade localidade ort stadt ville",
    "type": "tipo kind role rol typ category categoria",
    "depot": "deposito warehouse almacen armazem lager",
    "demand": "demanda bedarf demande domanda nachfrage",
    "quantity": "qty cantidad cant quantidade qtd qtde menge anzahl quantite quantita unit unidad piece pcs pieza "
    "peca item stuck",
    "load": "carga ladung cargo payload nutzlast",
    "weight": "wt wgt peso gewicht poids mass masa massa",
    "volume": "vol volumen cubicaje cubagem cube",
    "capacity": "cap capacidad capacidade kapazitat capacite capacita",
    "max": "maximum maximo maxima maximal most limit limite tope",
    "start": "from begin beginning earliest early after open opening desde inicio ini inicial comienzo abre apertura "
    "abertura von ab beginn fruhestens debut ouverture inizio departure salida saida partida origin origen origem",
    "end": "to until till by before latest late close closing due deadline finish hasta fin final fim ate antes cierra "
    "cierre fechamento encerramento termino prazo plazo bis ende spatestens fermeture cutoff regreso "
    "llegada chegada",
    "window": "tw slot timeslot timewindow ventana franja janela faixa horario zeitfenster offnungszeiten creneau",
    "time": "tiempo tempo zeit temps hora heure hour duration duracion duracao dauer duree",
    "service": "svc servicio servico atencion atendimento unload unloading descarga dwell handling entladen",
    "setup": "preparation preparacion preparacao parking estacionamiento estacionamento",
    "pickup": "collect collection recoger recogida recojo retiro retirar recoleccion coleta coletar recolha retirada "
    "abholung sender remitente remetente",
    "returns": "empties empty devolucion devolucao devolucoes envase vacio vazio vasilhame retorno retornable leergut",
    "drop": "dropoff destination dest destino ziel",
    "delivery": "deliver entrega entregar reparto lieferung livraison consegna shipping",
    "ready": "release listo lista pronto pronta liberacion liberacao",
    "needs": "require required requirement requiere requerido requerida requisito necesita requer precisa exige",
    "skills": "habilidad equipment equipamiento equipo equipamento feature capability",
    "has": "with tiene con tem possui com",
    "fridge": "chilled chiller refrigerated refrigeration reefer cold cooled cooling refrigerado refrigerada frio "
    "refrigeracion refrigeracao nevera frigorifico frigo resfriado kuhlung gekuhlt",
    "freezer": "frozen congelado congelador",
    "lift": "taillift liftgate tailgate plataforma elevador trampilla hebebuhne",
    "vehicle": "van truck lorry car vehiculo camion camioneta furgoneta furgon veiculo caminhao carrinha viatura "
    "fahrzeug lkw vehicule",
    "driver": "courier rider volunteer conductor chofer repartidor voluntario motorista entregador fahrer chauffeur",
    "priority": "prio prioridad prioridade prioritat priorite urgency urgencia urgent urgente importance importancia",
    "status": "estado estatus situacion situacao statut",
    "shift": "work working workday duty jornada turno trabajo trabalho expediente schicht laboral",
    "break": "lunch rest descanso pausa almuerzo almoco comida intervalo pause colacion",
    "trips": "viaje viagem viagens vuelta round fahrten",
    "reload": "reloading recarga turnaround refill",
    "stop": "parada paragem visit visita task job",
    "driving": "drive travel conduccion conducao manejo direcao volante",
    "distance": "distancia mileage kilometraje quilometragem",
    "cost": "costo coste custo kosten rate tarifa",
    "per": "por pro",
    "fixed": "fijo fixo daily diario diaria",
    "speed": "velocidad velocidade",
    "factor": "fator multiplier",
    "home": "casa hogar residencia",
    "note": "comment remark instruction nota comentario observacion observacao observacoes obs description "
    "descripcion descricao instrucciones bemerkung",
}
_HARMLESS = (
    "phone telephone tel mobile cell fax whatsapp telefono celular movil telefone telemovel telefon email mail correo "
    "contact contacto contato price precio preco value valor importe monto invoice factura fatura tax vat iva nif cif "
    "ruc rut cuit cpf cnpj dni payment pago pagamento paid billing balance saldo country pais province provincia "
    "county state region uf neighbourhood neighborhood barrio bairro colonia district distrito floor piso andar "
    "apartment apt flat door puerta complemento url website web colour color cor plate matricula placa patente brand "
    "reg registration last previous ultimo ultima anterior "
    "marca model modelo year created updated modified altitude elevation ele rating sku unnamed index fid objectid"
)
_FILLERS = (
    "customer cust client cliente kunde stop node nodo order pedido orden delivery drop location loc ubicacion "
    "localizacao place lugar local site sitio point punto ponto shop store tienda loja position pos posicion geo gps "
    "coordinates total time window date fecha data available availability disponible disponivel disponibilidad "
    "estimated est estimado estimada expected planned requested preferred gross net bruto neto liquido parcels goods "
    "mercancia mercadoria is es a as on per not ship shipment envio business"
)
_VETOES = (
    "min minimum minimo minima average avg promedio actual real class clase "
    "height altura alto width ancho largura length largo comprimento age edad day dia week semana month mes fuel "
    "combustible tare tara temperature temp temperatura family percent pct"
)
_VAGUE = "time stop customer client order delivery location place shop store site point position number business"
LEXICON = Lexicon(_MEANINGS | COUNTED, _FILLERS, f"{_HARMLESS} {_VETOES}", _VAGUE)
_NO_RULE = LEXICON.meanings(fold(f"{_HARMLESS} note name id address street postcode town").split())


def is_harmless(header: str) -> bool:
    """Whether a header names something that is no rule, such as a telephone or a price."""
    words = LEXICON.of(header)
    return (
        header == "#1"
        or bool(words & _NO_RULE)
        or (bool(words) and words - LEXICON.fillers == {"number"} and "parcels" not in words)
    )


def _phrases(meanings: dict[str, str]) -> dict[str, str]:
    return {fold(phrase): meaning for meaning, phrases in meanings.items() for phrase in phrases.split(", ")}


# "store" is what may be a depot, or else a kind of customer.
ROLES = _phrases(
    {
        "depot": "depot, depots, depósito, dépôt",
        "store": "warehouse, hub, base, origin, origen, origem, almacén, bodega, armazém, lager, dc, cd, cedis, "
        "garage, yard, hq, distribution centre, distribution center, centro de distribución, centro de distribuição",
        "start": "start, inicio, salida, partida, saída",
        "end": "end, finish, fin, final, llegada, fim, chegada",
        "pickup": "pickup, pick up, pick, collection, collect, recogida, recoger, retiro, recojo, recolección, coleta, "
        "recolha, retirada, abholung, backhaul",
        "drop": "drop, dropoff, drop off",
        "delivery": "delivery, deliver, entrega, entregar, lieferung, linehaul",
        "stop": "stop, customer, client, parada, cliente",
    }
)
STATUSES = _phrases(
    {
        "done": "done, delivered, completed, complete, finished, served, visited, collected, picked up, hecho, hecha, "
        "entregado, entregada, completado, completada, realizado, realizada, finalizado, finalizada, terminado, "
        "visitado, recogido, entregue, concluído, concluída, feito, feita, coletado, erledigt, geliefert, livré",
        "cancelled": "cancelled, canceled, cancel, void, cancelado, cancelada, anulado, anulada, storniert, annulé",
        "": "pending, open, new, to do, todo, planned, scheduled, assigned, unassigned, active, confirmed, ready, "
        "waiting, in progress, en route, in transit, out for delivery, not delivered, undelivered, not done, "
        "pendiente, nuevo, nueva, abierto, activo, confirmado, programado, asignado, en ruta, en camino, en curso, "
        "por entregar, no entregado, pendente, novo, aberto, em aberto, ativo, agendado, em rota, não entregue, offen",
    }
)
PRIORITIES = {
    phrase: float(value)
    for phrase, value in _phrases(
        {
            "100": "urgent, critical, highest, very high, top, emergency, asap, urgente, crítica, crítico, muy alta, "
            "muito alta, máxima, dringend, yes, sí, sim, true, x",
            "50": "high, important, alta, alto, importante, hoch, haute, a, p1, h",
            "10": "normal, medium, med, standard, regular, media, medio, mittel, moyenne, b, p2, m, no, não, false",
            "1": "low, lowest, very low, baja, bajo, baixa, baixo, niedrig, basse, c, p3, l",
        }
    ).items()
}
NONE = frozenset(
    _phrases({"": "none, no, n/a, na, any, anywhere, open, ninguno, ninguna, cualquiera, nenhum, qualquer"})
)
# What the two ends of a one-row shipment are called, by a word in its headers.
PAIR_NAMES = {"entrega": ("origen", "destino"), "destino": ("origen", "destino"), "": ("pickup", "drop")}
